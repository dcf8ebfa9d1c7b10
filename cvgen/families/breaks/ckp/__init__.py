"""GLS unit-root tests with one break under both hypotheses, after Carrion-i-Silvestre, Kim and Perron."""
