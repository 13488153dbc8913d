"""From the outcomes of all runs to a verdict, its findings, and a small failing input."""
