"""The columns of a table of mixtures. `finding.py` puts the others together."""
