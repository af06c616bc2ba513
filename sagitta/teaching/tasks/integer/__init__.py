"""The tasks on integer programs."""
