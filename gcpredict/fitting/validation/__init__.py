"""How well a set predicts what was left out of its fit."""
