"""Breitung's (2000) pooled unit-root test, which needs no correction for bias."""
