"""Text to one checked molecule."""
