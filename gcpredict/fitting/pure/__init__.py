"""Fits the density and the phase limits of pure liquids."""
