"""One run of an audit: start the program, and judge its output against the claim."""
