"""When each row was observed: spellings of dates, the columns that hold them, and their order."""
