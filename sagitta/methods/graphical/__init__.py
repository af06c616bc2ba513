"""The graphical method, told in the same frames as a run."""
