"""Johansen's (1991) tests for the number of cointegrating relations."""
