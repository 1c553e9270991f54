"""How far to trust an answer: flags, the intervals of mixtures, and the evidence."""
