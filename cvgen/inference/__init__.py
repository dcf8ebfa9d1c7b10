"""From a series or a statistic to a p-value and a result."""
