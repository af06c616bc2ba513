"""A lesson's Markdown, mathematics and images, as HTML."""
