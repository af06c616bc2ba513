"""The dual simplex method as textbooks have it."""
