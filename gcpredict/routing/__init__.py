"""The one prediction path: sends each substance to its model."""
