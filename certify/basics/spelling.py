"""Our symbols spelled out, for a terminal whose encoding lacks them."""

import codecs
import re
import sys
import unicodedata

_SYMBOLS = {
    "−": "-",
    "–": "-",
    "—": "--",
    "…": "...",
    "·": "*",
    "×": "x",
    "∘": "o",
    "⊙": "(.)",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "⪯": "<=",
    "⪰": ">=",
    "≺": "<",
    "≻": ">",
    "≠": "!=",
    "≈": "~",
    "→": "->",
    "←": "<-",
    "↦": "|->",
    "∞": "inf",
    "√": "sqrt",
    "∫": "integral",
    "‖": "||",
    "⌈": "ceil(",
    "⌊": "floor(",
    "⌉": ")",
    "⌋": ")",
    "½": "1/2",
    "§": "section ",
    "ℓ": "l",
    "ℝ": "R",
    "λ": "lambda",  # Unicode has "lamda"
    "Σ": "sum",
}
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
_MARKS = {"<super>": "^", "<sub>": "_"}


def spelled(symbol: str) -> str:
    """Return a character in ASCII. One that has no spelling, as in a label, is given by number.

    >>> [spelled(symbol) for symbol in "ε≤²₁⁻東"]
    ['epsilon', '<=', '^2', '_1', '^-', '<U+6771>']
    """
    if symbol.isascii() or symbol in _SYMBOLS:
        return _SYMBOLS.get(symbol, symbol)
    if greek := _GREEK.fullmatch(unicodedata.name(symbol, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    if mark := _MARKS.get(unicodedata.decomposition(symbol).partition(" ")[0]):
        return mark + "".join(map(spelled, unicodedata.normalize("NFKD", symbol)))
    return f"<U+{ord(symbol):04X}>"


def for_stdout(text: str) -> str:
    """Return the text with only characters that `print` can write."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    lacking = (c for c in set(text) if not c.encode(encoding, "ignore"))
    return text.translate({ord(c): spelled(c) for c in lacking})


def error_handler() -> str:
    """Return the `errors` setting with which a stream spells out what it cannot encode."""

    def spell(error: UnicodeError) -> tuple[str, int]:
        if not isinstance(error, UnicodeEncodeError):
            raise error
        return "".join(map(spelled, error.object[error.start : error.end])), error.end

    codecs.register_error(__name__, spell)
    return __name__
