"""The tasks on the Sagitta method: in x ≥ 0, and in free variables."""
