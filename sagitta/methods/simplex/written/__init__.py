"""A run's dictionaries as a book writes them: names, signs and layouts."""
