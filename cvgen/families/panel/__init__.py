"""Panels."""

# The most used families, which lead every list. The others follow by name.
LEADING = ("cd", "llc", "breitung", "pooled", "cips", "hadri", "pedroni", "kao", "westerlund")
