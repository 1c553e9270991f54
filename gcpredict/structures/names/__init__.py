"""From a name, a formula or a CAS number to a structure, and back. Start at `lookup.py`."""
