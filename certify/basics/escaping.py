"""Users' text in a message, where it must stay text."""

import os


def printable(text: str) -> str:
    """Escape control characters, so that a user's text cannot drive the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)


def one_line(text: str) -> str:
    """Like `printable`, but escape line breaks too."""
    return printable(text).replace("\n", "\\n")


def path_text(path: str | os.PathLike[str]) -> str:
    """Return a file's name for a message, in which it cannot start a line of its own."""
    return one_line(os.fsdecode(path))
