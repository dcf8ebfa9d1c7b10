"""Size and power: how often a test rejects on series from a chosen process."""
