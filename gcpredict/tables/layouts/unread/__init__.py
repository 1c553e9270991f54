"""The columns that no finder has read. `accounting.py` puts the others together."""
