"""`cuts`: the verdict on the cuts alone, its result, and that as text."""
