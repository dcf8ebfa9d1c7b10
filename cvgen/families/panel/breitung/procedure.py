"""The test runs on the whole panel at once."""

from cvgen.families.panel.whole_panel import against_walks

PROCEDURES = {"breitung": against_walks}
