"""Seasons."""

# The most used families, which lead every list. The others follow by name.
LEADING = ("hegy",)
