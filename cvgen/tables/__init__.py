"""Null distributions under Gaussian errors: stored, interpolated, generated and verified."""
