"""Hadri's (2000) test that every unit of a panel is stationary."""
