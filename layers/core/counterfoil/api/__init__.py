"""The HTTP dialects. Wire names and units stop here."""
