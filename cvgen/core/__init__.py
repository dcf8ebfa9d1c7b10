"""What every other layer speaks in: errors, options, specifications, definitions, series and text."""
