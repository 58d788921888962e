"""The laboratory: the textbook's search, and the way from a table of maps to a file."""
