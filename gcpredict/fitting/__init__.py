"""Making parameter sets from measurements."""
