"""The order of integration: how often a series must be differenced."""
