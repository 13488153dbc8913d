"""Proved intervals around effective resistances, in doubles (§13)."""
