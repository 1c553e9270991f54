"""Pure liquids: the compounds of a set, its three methods, and the limits of the liquid range."""
