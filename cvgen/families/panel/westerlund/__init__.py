"""Westerlund's (2007) four tests of error correction in a panel."""
