"""The right-tailed tests for explosive episodes of Phillips, Wu and Yu and of Phillips, Shi and Yu."""
