"""Ng and Perron's (2001) M tests, and the point-optimal test of Elliott, Rothenberg and Stock."""
