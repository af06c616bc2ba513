"""Sentences as trees, and the sentences that all methods share."""
