"""Tests in a conditional error-correction regression: the bounds tests, and Fourier ADL."""
