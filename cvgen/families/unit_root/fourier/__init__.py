"""Unit-root tests with Fourier terms, and their F tests."""
