"""The rules that need more of a dictionary than its objective row."""
