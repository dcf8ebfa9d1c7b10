"""Engle and Granger's (1987) test for cointegration."""
