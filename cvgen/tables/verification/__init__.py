"""Checks of a store against what is independent of it. `cvgen verify` and the tests both run these."""
