"""One package for each method, and the registry that names them."""
