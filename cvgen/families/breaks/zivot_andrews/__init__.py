"""Zivot and Andrews' (1992) test, with one break at an unknown date."""
