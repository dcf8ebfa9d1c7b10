"""Pedroni's (1999, 2004) seven tests of cointegration in a panel, with each unit's own slopes."""
