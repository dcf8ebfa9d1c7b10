"""Stationarity tests: KPSS, and its Fourier form."""
