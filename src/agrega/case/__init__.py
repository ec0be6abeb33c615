"""What the planner gives: the declared fields, and a case that is valid once built."""
