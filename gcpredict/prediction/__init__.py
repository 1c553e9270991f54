"""Predictions from groups, for compounds and mixtures."""
