"""Hylleberg, Engle, Granger and Yoo's (1990) tests for seasonal unit roots."""
