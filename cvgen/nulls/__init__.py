"""Where a null distribution comes from: the tables, a server, or a bootstrap fitted to the data."""
