"""Gomory's fractional cuts."""
