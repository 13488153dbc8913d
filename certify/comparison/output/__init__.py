"""A comparison as a table, a plot or a page."""
