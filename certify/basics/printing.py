"""How every result prints."""

from textwrap import shorten

from certify.basics.spelling import for_stdout


class Printed:
    """A result whose `str` is what its command prints, and whose `repr` is the first line of that.

    A dataclass that derives from this must pass `repr=False`.
    """

    def _text(self) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return for_stdout(self._text())

    def __repr__(self) -> str:
        headline = shorten(str(self).partition("\n")[0].removesuffix("."), 80, placeholder="...")
        return f"<{type(self).__name__} {headline}>"
