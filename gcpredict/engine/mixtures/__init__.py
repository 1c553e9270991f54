"""Mixtures: `model.MixtureModel`, and what it is made of."""
