"""Reads measured densities from tables and from ThermoML."""
