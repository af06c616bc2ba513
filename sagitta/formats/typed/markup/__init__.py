"""Passes that take the markup out of pasted text, and keep its length."""
