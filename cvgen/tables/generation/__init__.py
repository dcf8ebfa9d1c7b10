"""Building a store of tables: which cells, simulating them safely, and publishing the result."""
