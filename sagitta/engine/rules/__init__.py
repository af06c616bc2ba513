"""The pivoting rules that any method can take, a user's own among them."""
