"""Saikkonen and Lütkepohl's (2002) test, after a level shift."""
