"""Leybourne, Newbold and Vougas's (1998) test, around a smooth transition."""
