"""The HTML page with its plots, and the line of progress."""
