"""A unit-root test for short series, which averages exact likelihoods over many models."""
