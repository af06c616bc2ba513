"""Checks on a verdict that share no code with the methods."""
