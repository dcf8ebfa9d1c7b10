"""All seven statistics come from one pass over the panel."""

from cvgen.families.panel.whole_panel import against_walks

PROCEDURES = dict.fromkeys(("pedroni", "pedroni-v"), against_walks)
