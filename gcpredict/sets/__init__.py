"""Parameter sets: what they hold, and their file."""
