"""How large each family of terms is expected to be, before any data.

The figures are standard deviations, chosen with the public tables in view; no script derives
them. A family that is not listed takes no part in that property.
"""

# In units of size, about 28 cm³/mol.
SIZE = {
    "element": 0.64, "volatility": 1.6, "unit": 0.5, "size": 0.4, "kind": 0.08, "atom": 0.033,
    "group": 0.019, "neighbours": 0.018, "order": 0.045, "link": 0.023, "bond": 0.008,
    "1,3": 0.02, "branching": 0.012, "1,4": 0.011, "across": 0.0062, "ring": 0.045,
    "cycle": 0.024, "member": 0.012, "first": 0.023, "share": 0.05, "contact": 0.13,
    "small": 0.027, "salt-first": 0.065, "salt-share": 0.5, "salt-contact": 0.72,
    "geminal": 0.0083, "vicinal": 0.0045, "hydrogen-bond": 0.016, "small-hydrogen-bond": 0.014,
    "small-group": 0.019, "salt-group": 0.042,
    "cis-bond": 0.015, "cis-ring": 0.02, "cis-fusion": 0.025,
}  # fmt: skip

# The same for a term's effect on expansion and stiffness, times an equation's `shape_scales`.
SHAPE = {
    "element": 1.9, "volatility": 15.0, "unit": 12.0, "size": 6.4, "kind": 0.9, "atom": 0.32,
    "group": 0.31, "neighbours": 0.24, "order": 0.21, "link": 0.28, "bond": 0.18, "1,3": 0.15,
    "branching": 0.096, "1,4": 0.14, "across": 0.1, "ring": 0.09, "cycle": 0.22,
    "member": 0.024, "first": 1.1, "share": 3.0, "contact": 1.6, "small": 0.35,
    "salt-first": 0.59, "salt-share": 2.8, "salt-contact": 2.8, "geminal": 0.064,
    "vicinal": 0.064, "hydrogen-bond": 0.64, "small-hydrogen-bond": 0.39, "small-group": 0.3,
    "salt-group": 0.3,
}  # fmt: skip

MELTING = {
    "element": 100, "unit": 140, "size": 23, "kind": 9, "atom": 21, "group": 13,
    "neighbours": 16, "order": 13, "link": 7, "bond": 12, "1,3": 6, "branching": 8, "1,4": 5,
    "across": 8, "ring": 20, "cycle": 19, "member": 9, "first": 32, "share": 52, "contact": 250,
    "small": 14, "symmetry": 80, "geminal": 6, "vicinal": 3, "hydrogen-bond": 20,
    "small-hydrogen-bond": 20, "small-group": 8,
    "cis-bond": 25, "cis-fusion": 20,
}  # fmt: skip
BOILING = {
    "element": 10, "unit": 16, "size": 2.3, "kind": 3.1, "atom": 1.2, "group": 0.6,
    "neighbours": 1.6, "order": 0.3, "link": 1.6, "bond": 0.4, "1,3": 1.4, "branching": 0.55,
    "1,4": 0.8, "across": 0.9, "cycle": 2.1, "member": 0.15, "first": 1.7, "share": 9,
    "contact": 13, "small": 0.8, "symmetry": 0.4, "geminal": 0.25, "vicinal": 0.2,
    "hydrogen-bond": 3, "small-hydrogen-bond": 1.5, "small-group": 0.3,
}  # fmt: skip
CRITICAL = {
    "element": 0.2, "unit": 1.4, "group": 0.015, "order": 0.016, "bond": 0.005, "1,3": 0.006,
    "branching": 0.004, "1,4": 0.007, "ring": 0.016, "first": 0.07, "share": 0.23, "small": 0.01,
}  # fmt: skip

# On the logarithm of the interval's width. These terms hardly grow with a molecule's size.
SPREAD = {
    "first": 0.15, "share": 0.4, "salt-first": 0.15, "salt-share": 0.4, "unit": 0.3, "size": 0.5,
    "small": 0.1,
}  # fmt: skip
