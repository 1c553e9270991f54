"""How large each family of terms is expected to be, before any data.

The figures are standard deviations, rounded from those that maximise the marginal likelihood
of the public tables. A family that is not listed takes no part in that property.
"""

import numpy as np

# In units of size, about 18 cm³/mol.
SIZE = {
    "element": 1.0, "volatility": 2.0, "unit": 1.0, "size": 2.0, "kind": 0.1, "atom": 0.033,
    "group": 0.03, "neighbours": 0.029, "order": 0.05, "link": 0.026, "bond": 0.014,
    "1,3": 0.03, "branching": 0.011, "1,4": 0.017, "across": 0.006, "ring": 0.035,
    "cycle": 0.031, "member": 0.011, "first": 0.036, "share": 0.25, "contact": 0.13,
    "small": 0.02, "salt-first": 0.1, "salt-share": 0.6, "salt-contact": 0.8,
}  # fmt: skip

# The same for a term's effect on expansion and stiffness, to be multiplied by SHAPE_SCALES.
SHAPE = {
    "element": 3.0, "volatility": 23.0, "unit": 19.0, "size": 9.9, "kind": 1.4, "atom": 0.49,
    "group": 0.48, "neighbours": 0.38, "order": 0.32, "link": 0.44, "bond": 0.28, "1,3": 0.23,
    "branching": 0.15, "1,4": 0.22, "across": 0.16, "ring": 0.14, "cycle": 0.34,
    "member": 0.038, "first": 1.7, "share": 4.6, "contact": 2.5, "small": 0.55,
    "salt-first": 0.92, "salt-share": 4.3, "salt-contact": 4.3,
}  # fmt: skip

# One figure for each direction of `observations.DIRECTIONS` after the size.
SHAPE_SCALES = np.array([0.1, 0.04, 0.04, 0.002, 0.013, 0.011, 0.007])

# How far one compound departs from the sum of its terms, relative to its size, by direction.
OWN = np.array([0.003, 0.012, 0.015, 0.02, 0.001, 0.003, 0.004, 0.004])

MELTING = {
    "element": 100, "unit": 140, "size": 23, "kind": 9, "atom": 21, "group": 13, "neighbours": 16,
    "order": 13, "link": 7, "bond": 12, "1,3": 6, "branching": 8, "1,4": 5, "across": 8,
    "ring": 20, "cycle": 19, "member": 9, "first": 32, "share": 52, "contact": 250, "small": 14,
    "symmetry": 80,
}  # fmt: skip
BOILING = {
    "element": 10, "unit": 16, "size": 2.3, "kind": 3.1, "atom": 1.2, "group": 0.6,
    "neighbours": 1.6, "order": 0.3, "link": 1.6, "bond": 0.4, "1,3": 1.4, "branching": 0.55,
    "1,4": 0.8, "across": 0.9, "cycle": 2.1, "member": 0.15, "first": 1.7, "share": 9,
    "contact": 13, "small": 0.8, "symmetry": 0.4,
}  # fmt: skip
CRITICAL = {
    "element": 0.2, "unit": 1.4, "group": 0.015, "order": 0.016, "bond": 0.005, "1,3": 0.006,
    "branching": 0.004, "1,4": 0.007, "ring": 0.016, "first": 0.07, "share": 0.23, "small": 0.01,
}  # fmt: skip

# On the logarithm of the interval's width. These terms do not grow with a molecule's size.
SPREAD = {"first": 0.15, "share": 0.4, "salt-first": 0.15, "salt-share": 0.4, "unit": 0.0}

# The same as OWN, but for an anchor, which should follow its data wherever there are any.
ANCHOR = OWN * np.array([3, 2, 2, 2, 2, 2, 2, 2])
