"""Dickey and Fuller's (1981) F tests."""
