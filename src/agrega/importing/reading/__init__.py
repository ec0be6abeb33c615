"""From rows to facts about the firm, each in a known unit."""
