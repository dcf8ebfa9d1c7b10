"""Yamamoto's (1996) step-wise Chow test for a change in any coefficient."""
