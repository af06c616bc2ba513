"""Interior-point methods: through the inside in floats, and then an exact finish."""
