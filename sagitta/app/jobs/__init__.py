"""Long work, in worker processes, and its cached results."""
