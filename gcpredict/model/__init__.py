"""The equations, as NumPy functions that know nothing of RDKit, SQL or HTTP."""
