"""Plain numpy building blocks: regressions, terms, lag rules and quantile curves."""
