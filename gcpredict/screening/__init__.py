"""Densities for whole lists: `frames.screen` in memory, and `files.screen_file` for files."""
