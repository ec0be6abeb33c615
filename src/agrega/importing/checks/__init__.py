"""Whether the case can be trusted: what was not used, and what ties to figures from elsewhere."""
