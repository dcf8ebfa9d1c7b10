"""Quantile curves, and the response surfaces that give one at any sample size and lag."""
