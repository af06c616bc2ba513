"""What users keep and come back to: links, state files and saved runs."""
