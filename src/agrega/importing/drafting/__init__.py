"""From the facts about the firm to the tables of a case."""
