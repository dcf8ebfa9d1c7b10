"""Lumsdaine and Papell's (1997) test, with two breaks."""
