"""The article's sparse arithmetic. Most of it loads SciPy or Numba, so it is imported late."""
