"""Models of a series' errors, for the bootstrap and for the checks of the tables' assumptions."""
