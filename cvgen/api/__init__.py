"""The library's look-ups and routines."""
