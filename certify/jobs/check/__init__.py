"""`check`: the verdict on a pair, its result, what probably went wrong, and all that as text."""
