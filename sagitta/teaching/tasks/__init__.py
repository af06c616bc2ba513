"""Textbook problems from a seed, a form for the work on each, and its marking."""
