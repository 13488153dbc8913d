"""The machinery under the formulas: exact numbers, balls, roots, random draws and limits."""
