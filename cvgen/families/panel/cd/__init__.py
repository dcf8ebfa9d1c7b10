"""Pesaran's (2004) test of dependence between a panel's units."""
