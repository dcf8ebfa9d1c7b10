"""Unit roots and stationarity."""

# The most used families, which lead every list. The others follow by name.
LEADING = ("dickey_fuller", "phillips_perron", "dfgls", "kpss", "fourier")
