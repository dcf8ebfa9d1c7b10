"""Phillips and Perron's (1988) tests."""
