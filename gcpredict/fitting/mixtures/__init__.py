"""Fits the excess volumes of pairs, their miscibility, and the volumes of bound CO2."""
