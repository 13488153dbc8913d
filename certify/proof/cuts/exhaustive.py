"""The greatest w_B(cut)/w_A(cut) over every cut, exactly (§2)."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.proof.cuts.signs import SignedCuts, Table
from certify.proof.forms import Form
from reference.arithmetic.weights import Indices, Mask


def greatest_cut(
    b: Form, a: Form, side: Mask, progress: Callable[[float], None]
) -> tuple[Fraction, Mask]:
    """Return the greatest ratio and a side that reaches it, starting from a side that A crosses.

    No edge of B may leave a component of A. A cut beats the ratio p/q exactly when it is positive
    under the weights q·w_B − p·w_A. The ratio only rises, so a block once cleared stays cleared.
    """
    keys = np.union1d(b.keys, a.keys)
    # An isolated vertex would only double every tie.
    used = np.union1d(a.tails, a.heads)
    tails, heads = np.searchsorted(used, np.divmod(keys, a.size))
    side = side[used]
    (in_b, b_unit), (in_a, a_unit) = _integers(b, keys), _integers(a, keys)
    table = Table(len(used))
    start = 0
    while True:
        crossing = side[tails] != side[heads]
        p, q = Fraction(in_b[crossing].sum(), in_a[crossing].sum()).as_integer_ratio()
        excess = (q * in_b - p * in_a).tolist()
        better = None
        if gain := sum(w for w in excess if w > 0):
            # Such a loss rules a cut out, and a greater one would crowd the rest out of the digits.
            excess = [max(w, -gain) for w in excess]
            divisor = math.gcd(*excess)
            signed = SignedCuts(table, tails, heads, [w // divisor for w in excess])
            while len(rows := table.block(start)):
                if (better := signed.positive_cut(rows)) is not None:
                    break
                start += len(rows)
                progress(start / table.height)
        if better is None:
            return Fraction(p * a_unit, q * b_unit), np.isin(np.arange(a.size), used[side])
        side = better


def _integers(form: Form, keys: Indices) -> tuple[NDArray[Any], int]:
    """Return the weight at each key, times the least number that makes all whole; and that."""
    ratios = list(form.weights.ratios())
    unit = math.lcm(*{bottom for _, bottom in ratios})
    integers = np.zeros(len(keys), dtype=object)
    whole = [top * (unit // bottom) for top, bottom in ratios]
    integers[np.searchsorted(keys, form.keys)] = np.array(whole, dtype=object)
    return integers, unit
