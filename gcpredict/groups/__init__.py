"""Molecules to groups and terms, a batch at a time."""
