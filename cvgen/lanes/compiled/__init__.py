"""The compiled engine. Nothing else in cvgen imports numba, which takes half a second to load."""
