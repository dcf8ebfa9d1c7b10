"""Bai and Perron's tests for breaks in a mean or a linear trend, and ADF around the regimes that they fit."""
