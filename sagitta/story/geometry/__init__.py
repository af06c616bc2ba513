"""Regions and their sections in one to three dimensions, in exact numbers."""
