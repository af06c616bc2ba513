"""The simplex methods."""
