"""Banerjee, Lumsdaine and Stock's (1992) recursive, rolling and sequential tests."""
