"""The properties beside the density."""
