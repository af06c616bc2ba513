"""Runs any method to a checked verdict. It knows a method only by its record."""
