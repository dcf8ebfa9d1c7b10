"""DF-GLS (Elliott, Rothenberg and Stock 1996)."""
