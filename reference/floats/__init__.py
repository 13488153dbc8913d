"""The few functions that are not exact. They estimate, and prove nothing."""
