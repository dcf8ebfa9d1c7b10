"""Bubbles."""

# The most used families, which lead every list. The others follow by name.
LEADING = ("sup_adf",)
