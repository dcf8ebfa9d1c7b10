"""A bootstrap null fitted to the series: `errors="fitted"`. `docs/fitted-null.md` describes the method."""
