"""Domains of small rational matrices."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, product

from certify.basics.errors import InputError
from certify.claims.domains import Domain, keyword_options, listed, numbers
from reference.arithmetic.arguments import whole
from reference.arithmetic.matrix import Matrix
from reference.arithmetic.rationals import Number
from reference.loewner import is_semidefinite

_KINDS = ("square", "symmetric", "semidefinite", "definite")


@keyword_options
def matrices(
    kind: str = "symmetric",
    max_size: int = 2,
    *,
    min_size: int = 1,
    entries: Iterable[Number] = (-1, 0, 1, 2),
    ordered: bool = False,
) -> Domain:
    """Return every "square", "symmetric", "semidefinite" or "definite" matrix with these entries.

    They come by size. With `ordered` there are two arguments, A ⪯ B: A is of this kind, and B − A
    is each semidefinite matrix with these entries.
    """
    if kind not in _KINDS:
        raise InputError(f"the kind of matrix must be one of {', '.join(_KINDS)}, not {kind!r}")
    if ordered and kind == "square":
        raise InputError("only symmetric matrices are ordered")
    most = whole("max_size", max_size, 1)
    least, allowed = whole("min_size", min_size, 1, most), numbers("entries", entries)

    def rows() -> Iterator[tuple[Matrix, ...]]:
        for size in range(least, most + 1):
            for a in _all(kind, size, allowed):
                if ordered:
                    yield from ((a, a + gap) for gap in _all("semidefinite", size, allowed))
                else:
                    yield (a,)

    sizes = f"{least} to {most}" if least < most else most
    text = f"every {kind} matrix of size {sizes} with entries {{{', '.join(map(str, allowed))}}}"
    return listed(text + ", and that plus each semidefinite one" * ordered, rows, 1 + bool(ordered))


def _all(kind: str, size: int, entries: list[Fraction]) -> Iterator[Matrix]:
    span, signed = range(size), kind in ("square", "symmetric")
    places = list(
        product(span, span) if kind == "square" else combinations_with_replacement(span, 2)
    )
    options = [[x for x in entries if signed or i != j or x >= 0] for i, j in places]
    for choice in product(*options):
        at = dict(zip(places, choice, strict=True))
        a = Matrix([at[i, j] if (i, j) in at else at[j, i] for j in span] for i in span)
        if signed or (is_semidefinite(a) and (kind != "definite" or a.rank() == size)):
            yield a
