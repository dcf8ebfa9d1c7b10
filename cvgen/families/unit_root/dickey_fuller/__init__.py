"""The augmented Dickey-Fuller tests, and the procedure that DF-GLS and the Fourier tests reuse."""
