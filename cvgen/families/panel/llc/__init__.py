"""Levin, Lin and Chu's (2002) test of a unit root that all units share."""
