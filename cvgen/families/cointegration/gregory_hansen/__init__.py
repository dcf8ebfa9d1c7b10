"""Gregory and Hansen's (1996) test for cointegration with one break."""
