"""Fits the properties beside the density: their terms, anchors and intervals."""
