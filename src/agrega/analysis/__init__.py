"""Questions about a case that take more than one plan."""
