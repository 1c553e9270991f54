"""Questions that take many predictions to answer: `solve` and `correlate`."""
