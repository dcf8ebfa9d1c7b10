"""Perron's (1997) innovational-outlier test, with an unknown break date."""
