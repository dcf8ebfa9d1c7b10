"""Numba building blocks that compute on 16 replications at once. Imported only to simulate."""
