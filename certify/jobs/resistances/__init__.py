"""Effective resistances: exact, as proved intervals, or sketched."""
