"""Kapetanios, Shin and Snell's (2003) test against nonlinear reversion."""
