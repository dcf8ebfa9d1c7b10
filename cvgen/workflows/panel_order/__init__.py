"""The table of unit-root tests that a paper on a panel prints, and which of them to believe."""
