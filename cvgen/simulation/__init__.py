"""Random numbers, numba kernels and their execution. Imported only when something must be simulated."""
