"""What an answer is about, and what gave it."""

from typing import NamedTuple


class Origin(NamedTuple):
    """A file's name and the SHA-256 of its bytes as stored, or None for an object in memory.

    `resistances` says that its numbers were read as such.
    """

    name: str | None = None
    sha256: str | None = None
    resistances: bool = False

    def to_dict(self) -> dict[str, str | None]:
        return {"name": self.name, "sha256": self.sha256}


class Inputs(NamedTuple):
    """Where each graph of a pair came from."""

    graph: Origin
    sparsifier: Origin

    def to_dict(self) -> dict[str, dict[str, str | None]]:
        return {side: origin.to_dict() for side, origin in self._asdict().items()}


NO_FILE = Origin()
NO_FILES = Inputs(NO_FILE, NO_FILE)


def version() -> str:
    from importlib import metadata

    return metadata.version("sparsecert")
