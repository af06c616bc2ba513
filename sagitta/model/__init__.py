"""What a problem and its settings are. Nothing here solves anything."""
