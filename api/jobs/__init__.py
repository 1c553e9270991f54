"""Runs the queued jobs, each in a process of its own."""
