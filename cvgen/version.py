"""The release number; packaging reads it from here."""

VERSION = "1.0.0"
