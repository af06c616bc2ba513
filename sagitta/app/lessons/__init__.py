"""The lessons as data for the browser, and the replies to its requests."""
