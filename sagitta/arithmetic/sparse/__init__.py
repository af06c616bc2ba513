"""The article's sparse arithmetic. Its modules load SciPy and Numba, so none is imported here."""
