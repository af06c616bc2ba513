"""The Sagitta method."""
