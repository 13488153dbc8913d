"""The one table that every source of edges becomes, and the ways in which it can be read."""
