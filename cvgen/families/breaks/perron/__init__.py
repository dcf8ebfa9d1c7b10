"""Perron's (1989) test, with one break at a known date."""
