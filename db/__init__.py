"""The contribution database."""
