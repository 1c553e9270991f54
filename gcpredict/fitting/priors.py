"""How large each family of terms is expected to be, before any data.

The figures are standard deviations, rounded from those that maximise the marginal likelihood
of the public tables. A family that is not listed takes no part in that property.
"""

import numpy as np

# In units of size, about 28 cm³/mol.
SIZE = {
    "element": 0.64, "volatility": 1.3, "unit": 0.64, "size": 1.3, "kind": 0.064, "atom": 0.021,
    "group": 0.014, "neighbours": 0.012, "order": 0.032, "link": 0.017, "bond": 0.005,
    "1,3": 0.014, "branching": 0.013, "1,4": 0.0071, "across": 0.0039, "ring": 0.023,
    "cycle": 0.02, "member": 0.0071, "first": 0.018, "share": 0.096, "contact": 0.084,
    "small": 0.023, "salt-first": 0.064, "salt-share": 0.39, "salt-contact": 0.51,
    "geminal": 0.008, "vicinal": 0.0045, "hydrogen-bond": 0.039, "small-hydrogen-bond": 0.023,
    "small-group": 0.02, "salt-group": 0.02,
}  # fmt: skip

# The same for a term's effect on expansion and stiffness, to be multiplied by SHAPE_SCALES.
SHAPE = {
    "element": 1.9, "volatility": 15.0, "unit": 12.0, "size": 6.4, "kind": 0.9, "atom": 0.32,
    "group": 0.31, "neighbours": 0.24, "order": 0.21, "link": 0.28, "bond": 0.18, "1,3": 0.15,
    "branching": 0.096, "1,4": 0.14, "across": 0.1, "ring": 0.09, "cycle": 0.22,
    "member": 0.024, "first": 1.1, "share": 3.0, "contact": 1.6, "small": 0.35,
    "salt-first": 0.59, "salt-share": 2.8, "salt-contact": 2.8, "geminal": 0.064,
    "vicinal": 0.064, "hydrogen-bond": 0.64, "small-hydrogen-bond": 0.39, "small-group": 0.3,
    "salt-group": 0.3,
}  # fmt: skip

# One figure for each direction of `observations.DIRECTIONS` after the size. The scale of r is held
# nearly fixed: pure liquids hardly show it, but a difference in it gives mixtures a false excess.
SHAPE_SCALES = np.array([0.1, 0.04, 0.04, 0.002, 0.013, 0.011, 0.007])

# How far one compound departs from the sum of its terms, relative to its size, by direction.
OWN = np.array([0.003, 0.012, 0.015, 0.02, 0.001, 0.003, 0.004, 0.004])

MELTING = {
    "element": 100, "unit": 140, "size": 23, "kind": 9, "atom": 21, "group": 13,
    "neighbours": 16, "order": 13, "link": 7, "bond": 12, "1,3": 6, "branching": 8, "1,4": 5,
    "across": 8, "ring": 20, "cycle": 19, "member": 9, "first": 32, "share": 52, "contact": 250,
    "small": 14, "symmetry": 80, "geminal": 6, "vicinal": 3, "hydrogen-bond": 20,
    "small-hydrogen-bond": 20, "small-group": 8,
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

# On the logarithm of the interval's width. These terms do not grow with a molecule's size.
SPREAD = {"first": 0.15, "share": 0.4, "salt-first": 0.15, "salt-share": 0.4, "unit": 0.0}

# The same as OWN, but for an anchor, which should follow its data wherever there are any.
ANCHOR = OWN * np.array([3, 2, 2, 2, 2, 2, 2, 2])
