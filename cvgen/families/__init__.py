"""The tests, a folder a family, and the registry that lists them."""
