"""Cointegration."""

# The most used families, which lead every list. The others follow by name.
LEADING = ("engle_granger", "johansen", "bounds")
