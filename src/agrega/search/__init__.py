"""From a model to the best plan in the time given, with a proved bound."""
