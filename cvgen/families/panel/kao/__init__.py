"""Kao's (1999) tests of cointegration in a panel whose units share their slopes."""
