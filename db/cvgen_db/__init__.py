"""The SQLite store of quantiles and surfaces. Private to cvgen, and imports nothing from it."""
