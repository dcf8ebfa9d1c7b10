"""One module a family of tests: its options, its null, and its statistic in plain numpy."""
