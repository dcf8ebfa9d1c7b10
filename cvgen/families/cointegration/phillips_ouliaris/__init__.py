"""Phillips and Ouliaris's (1990) tests for cointegration."""
