"""The one exception that bad input raises."""


class InputError(ValueError):
    """A graph, a file or a claim cannot be used. The message says where, why and what to do."""
