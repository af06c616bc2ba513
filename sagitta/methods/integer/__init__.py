"""What the methods for integer programs share."""
