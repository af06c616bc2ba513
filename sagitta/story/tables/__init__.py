"""The tables that all methods share."""
