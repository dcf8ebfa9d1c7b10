"""Analyses that run several tests."""
