"""Bytes to cells, and cells to bytes: a module for each file format."""
