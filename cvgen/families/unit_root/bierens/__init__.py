"""Bierens's (1997) test against a nonlinear trend."""
