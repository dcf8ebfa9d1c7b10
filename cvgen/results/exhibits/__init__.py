"""An answer as tables, and the formats that they take."""
