"""Harvey, Leybourne and Taylor's (2009) test for a change of slope, with or without a unit root."""
