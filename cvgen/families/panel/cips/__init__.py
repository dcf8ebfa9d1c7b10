"""Pesaran's (2007) panel test, which allows for a common factor."""
