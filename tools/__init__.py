"""Scripts that maintain the source. They are not installed."""
