"""Check a sparsecert certificate:  python checker.py CERTIFICATE

Exit 0: a valid proof.  Exit 1: a valid refutation.  Exit 2: anything else.

This file stands alone. It needs Python 3.9 or later, and uses no floats: each operation is exact,
or rounds in the direction that makes the check harder to pass.

A certificate holds two weighted graphs, G and H, and claims that lo·L_G ⪯ L_H ⪯ hi·L_G. Each end
of the claim says that one *form*

    Q(x) = Σ q(i, j)·(x[i] − x[j])²

is never negative: the lower end has q = w_H − lo·w_G, and the upper end has q = hi·w_G − w_H.
A claim about cuts says so only for the x whose entries are 0 or 1. `check_negative` accepts a
refutation, and `check_never_negative` and `check_cuts` accept a proof. Their docstrings, and those
of the functions that they call, are the whole argument. Nothing in a certificate is trusted: wrong
hints can only make the check fail.
"""

from __future__ import annotations

import decimal
import json
import re
import sys
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from math import lcm
from operator import add, mul
from typing import Any, NamedTuple

FORMAT = "sparsecert-certificate-2"  # it only adds to format 1
FORMAT_3 = "sparsecert-certificate-3"  # for cuts, and for weights of either sign
FORMATS = ("sparsecert-certificate-1", FORMAT, FORMAT_3)
WORDS = {
    "lower": "{lower} * L_G <= L_H <= {upper} * L_G",
    "condition": "0 < lambda_max <= {condition} * lambda_min",
    "max_edges": "edges(H) <= {max_edges}",
}

# A few bytes must not be able to ask for a vast computation.
MAX_DIGITS = 400_000  # characters in one number
MAX_EXPONENT = 10_000  # of ten
MAX_PRECISION = 2_000_000  # binary places
MAX_BITS = 2**34  # in one table of numbers
MAX_UPDATES = 10**9  # in one elimination
MAX_ENUMERATED = 22  # vertices in a block whose cuts are all tried

Edges = dict[tuple[int, int], Fraction]  # the weight of each pair i < j
Matrix = list[list[int]]
Tick = Callable[[], None]  # called now and then, so that a caller can stop the work


class Invalid(Exception):
    """The certificate does not establish its verdict, which may still be true."""


class TooLarge(Invalid):
    """The certificate passes one of the limits above."""


class Statement(NamedTuple):
    """A verdict on lower·L_G ⪯ L_H ⪯ upper·L_G, where an `upper` of None is infinity.

    If the certificate is `about` cuts, it compares the two forms on cuts alone.
    """

    verdict: str
    lower: Fraction
    upper: Fraction | None
    vertices: list[str]
    graph: Edges
    sparsifier: Edges


# The mathematics


def check(certificate: Any, tick: Tick = lambda: None) -> Statement:
    """Return what the certificate establishes about an interval, or raise Invalid.

    Its own claim may instead be a condition number K: that [s, s·K] holds for some scale s > 0.
    It may also limit the edges of H. Whatever the claim is, the verdict on it is checked.
    """
    known, any_scale, max_edges = read_statement(certificate)
    g, h, size, proof = known.graph, known.sparsifier, len(known.vertices), certificate["proof"]
    cuts = certificate.get("about") == "cuts"
    if "graph_blocks" in certificate:  # otherwise G's weights are positive
        check_never_negative(g, certificate["graph_blocks"], size, tick)
    too_many = max_edges is not None and len(h) > max_edges
    if known.verdict == "refuted" and proof == {}:  # no multiple of G lies below an empty H
        require(too_many or bool(any_scale and g and not h), "the refutation is missing")
        return known._replace(upper=Fraction(0)) if too_many else known  # H has an edge
    if any_scale and known.upper is not None:
        scale = rational(fields(proof, "scale", "lower", "upper")[0])
        require(scale > 0, "the scale is not positive")
        known = known._replace(lower=scale, upper=scale * known.upper)
        proof = {end: proof[end] for end in ("lower", "upper")}

    def form(end: Any) -> Edges:
        if set(certificate["claim"]) == {"max_edges"}:
            return {}  # a count alone says nothing of the forms
        if end == "lower":
            return combination(Fraction(1), h, -known.lower, g)
        require(end == "upper", "an end is neither lower nor upper")
        return {} if known.upper is None else combination(known.upper, g, Fraction(-1), h)

    if known.verdict == "proved":
        require(not too_many, "H has too many edges")
        below, above = fields(proof, "lower", "upper")
        check_end = check_cuts if cuts else check_never_negative
        check_end(form("lower"), below, size, tick)
        check_end(form("upper"), above, size, tick)
    elif any_scale:
        # G is never negative, so a larger scale breaks the lower end too, and a smaller the upper.
        for end, witness in proof.items():
            vector, precision = fields(witness, "vector", "precision")
            check_negative(form(end), size, vector, precision, cuts)
    else:
        end, vector, precision = fields(proof, "end", "vector", "precision")
        check_negative(form(end), size, vector, precision, cuts)
    return known


def combination(a: Fraction, first: Edges, b: Fraction, second: Edges) -> Edges:
    """Return the weights a·first + b·second, leaving out those that cancel."""
    afford(len(first) + len(second), bits(a) + bits(b))
    form = {pair: a * weight for pair, weight in first.items()}
    for pair, weight in second.items():
        form[pair] = form.get(pair, 0) + b * weight
    return {pair: q for pair, q in form.items() if q}


def check_negative(form: Edges, size: int, vector: Any, precision: Any, cuts: bool = False) -> None:
    """Require Q(x) < 0. Rounding each q up can only raise Q, and keeps the sum in integers.

    Any precision is sound, so no more is used than can matter: Q(x) is a multiple of 1/common, and
    rounding moves it by less than 2^-precision·Σ(x[i] − x[j])².
    """
    x, precision = integers(vector, size), natural(precision, MAX_PRECISION)
    require(not cuts or set(x) <= {0, 1}, "the witness is not a cut")
    steps = [(q, x[i] - x[j]) for (i, j), q in form.items() if x[i] != x[j]]
    square, common = 2 * max(map(bits, x), default=0), 1
    for denominator in {q.denominator for q, _ in steps}:
        common = lcm(common, denominator) if bits(common) < precision else common
    precision = min(precision, bits(common) + square + bits(len(steps)))
    afford(len(steps), precision + square)
    total = sum(-rounded_down(-q, precision) * step * step for q, step in steps)
    require(total < 0, "the witness does not break the claim")


def check_cuts(form: Edges, hints: Any, size: int, tick: Tick) -> None:
    """Require Q(x) ≥ 0 for every x of 0s and 1s.

    Write d(i, j) for (x[i] − x[j])². A cut that parts i from k also parts j from one of them, so
    d(i, j) + d(j, k) − d(i, k) ≥ 0. Taking any amount of that from Q can only lower it on cuts.
    """
    triangles, forest, blocks = fields(hints, "triangles", "forest", "blocks")
    total = 0
    for triangle in sequence(triangles):
        tick()
        i, j, k = (natural(vertex, size - 1) for vertex in sequence(triangle, 4)[:3])
        require((amount := rational(triangle[3])) >= 0, "a triangle's amount is negative")
        for u, v, change in (i, j, -amount), (j, k, -amount), (i, k, amount):
            afford(1, total := total + bits(add_weight(form, u, v, change)))
    if sequence(forest):
        route(form, forest, size, tick)
    check_never_negative({pair: q for pair, q in form.items() if q}, blocks, size, tick, cuts=True)


def route(form: Edges, forest: list[Any], size: int, tick: Tick) -> None:
    """Replace each negative weight by the same weight on every edge of its path in a forest.

    A cut that parts the ends of a path parts some edge of it, so this can only lower Q on cuts.
    Each step (child, parent) moves all the ends that wait at the child up to the parent, and
    charges their weights to that edge. A weight stops once its two ends meet.
    """
    waiting: list[Edges] = [{} for _ in range(size)]
    loads = [Fraction(0)] * size  # the sum of the weights that wait at each vertex

    def arrive(pair: tuple[int, int], q: Fraction, vertex: int) -> None:
        if pair in (here := waiting[vertex]):
            loads[vertex] -= here.pop(pair)
        else:
            here[pair] = q
            loads[vertex] += q

    for pair in [pair for pair, q in form.items() if q < 0]:
        arrive(pair, q := form.pop(pair), pair[0])
        arrive(pair, q, pair[1])
    total = 0
    for step in forest:
        tick()
        child, parent = (natural(vertex, size - 1) for vertex in sequence(step, 2))
        require(child != parent, "the forest has a loop")
        afford(1, total := total + bits(add_weight(form, child, parent, loads[child])))
        if len(waiting[child]) > len(waiting[parent]):  # so that the smaller table is the one moved
            waiting[child], waiting[parent] = waiting[parent], waiting[child]
            loads[parent] = loads[child]
        for pair, q in waiting[child].items():
            arrive(pair, q, parent)
        waiting[child], loads[child] = {}, Fraction(0)
    require(not any(waiting), "the forest does not join the ends of a negative weight")


def add_weight(form: Edges, i: int, j: int, change: Fraction) -> Fraction:
    """Add to the weight of a pair, and return the sum. A loop has no energy, so it is left out."""
    if i == j:
        return change
    pair = min(i, j), max(i, j)
    form[pair] = form.get(pair, 0) + change
    return form[pair]


def check_every_cut(form: Edges, size: int, tick: Tick) -> None:
    """Require Q(x) ≥ 0 for each x of 0s and 1s, by weighing each side without the last vertex.

    Adding v to a side adds v's degree to the cut, less twice its weight to that side.
    """
    if size > MAX_ENUMERATED:
        raise TooLarge(f"every cut is tried only on blocks of up to {MAX_ENUMERATED} vertices")
    afford(2**size, 200 + sum(bits(q) for q in {q.denominator for q in form.values()}))
    common = lcm(*(q.denominator for q in form.values()))
    weights = [[0] * size for _ in range(size)]
    for (i, j), q in form.items():
        weights[i][j] = weights[j][i] = int(q * common)
        afford(2**size, bits(weights[i][j]))
    cuts = [0]  # for each side within the vertices before v, in binary order
    for v in range(size - 1):
        tick()
        gains = [sum(weights[v])]
        for weight in weights[v][:v]:
            gains += [gain - 2 * weight for gain in gains]
        cuts += list(map(add, cuts, gains))
    require(min(cuts) >= 0, "a cut of a block is negative")


def check_never_negative(
    form: Edges, blocks: Any, size: int, tick: Tick, cuts: bool = False
) -> None:
    """Require Q(x) ≥ 0 for every x or, with `cuts`, for every x of 0s and 1s.

    The blocks are disjoint sets of vertices. Q is the sum of its terms inside each block, and of
    the other terms. It is enough that no block's sum is ever negative, and that no other q is.
    """
    place: dict[int, tuple[int, int]] = {}
    for number, block in enumerate(sequence(blocks)):
        require(isinstance(block, dict), "a block is not a JSON object")
        for position, vertex in enumerate(sequence(block.get("vertices"))):
            require(natural(vertex, size - 1) not in place, "the blocks repeat a vertex")
            place[vertex] = number, position
    inside: list[Edges] = [{} for _ in blocks]
    for (i, j), q in form.items():
        if i in place and j in place and place[i][0] == place[j][0]:
            inside[place[i][0]][place[i][1], place[j][1]] = q
        else:
            require(q > 0, f"no block accounts for the pair {i}, {j}")
    for number, block in enumerate(blocks):
        if cuts and set(block) == {"vertices"}:
            check_every_cut(inside[number], len(block["vertices"]), tick)
        else:
            check_block(inside[number], block, tick)


def check_block(form: Edges, block: Any, tick: Tick) -> None:
    """Require Q(x) ≥ 0 for every x, where the vertices are numbered by position in the block."""
    keys = ["digits"] if "digits" in block else ["precision", "steps", "shifts", "factor"]
    vertices, kernel, *hints = fields(block, "vertices", "kernel", *keys)
    size, held = len(vertices), 1 + len(sequence(kernel))
    check_kernel(form, [integers(vector, size) for vector in kernel], size)
    if "digits" in block:
        check_elimination(form, size, held, natural(hints[0], MAX_DIGITS), tick)
    else:
        check_factor(form, size, held, *hints)


def check_kernel(form: Edges, kernel: Matrix, size: int) -> None:
    """Require that any x can be made 0 at positions 0 … len(kernel) without changing Q(x).

    Write Q(x) = xᵀMx. If Mz = 0, then adding a multiple of z to x leaves Q(x) as it is. The
    constant vector clears position 0. Then vector k = 1, 2, … clears position k, since it is not
    0 there, and it disturbs no earlier position, since it is 0 at those.
    """
    if not kernel:
        return
    for k, z in enumerate(kernel, 1):
        require(k < size and z[k] != 0 and not any(z[:k]), "the kernel vectors are not triangular")
    afford(len(form), max(bits(entry) for z in kernel for entry in z))
    around: list[dict[int, Fraction]] = [{} for _ in range(size)]
    for (i, j), q in form.items():
        around[i][j] = around[j][i] = q
    for i, weights in enumerate(around):
        common = lcm(*(q.denominator for q in weights.values()))
        row = [(j, q.numerator * (common // q.denominator)) for j, q in weights.items()]
        for z in kernel:
            require(sum(q * (z[i] - z[j]) for j, q in row) == 0, "a vector is not in the kernel")


def check_elimination(form: Edges, size: int, held: int, digits: int, tick: Tick) -> None:
    """Require Q(x) ≥ 0 for the x that are 0 at the first `held` places, which act as one vertex.

    Let the last vertex v have the weights q(i), with a sum d > 0. Completing the square gives

        Σ q(i)·(x[v] − x[i])²  ≥  Σ q(i)·q(j)/d·(x[i] − x[j])²,  summed over the pairs j < i.

    So putting that clique in place of v's star can only lower Q, and so can rounding any weight
    down. Once every vertex has gone, Q is 0. Here each +, × and / rounds down, and − is exact.

    Any number of digits is sound, so no more are used than can matter. If the weights have S bits
    in all, a definite form has a condition number κ of about 4^S at most, and κ² has 1.2·S digits.
    """
    require(digits > 0, "a block has no digits")
    digits = min(digits, 200 + 5 * sum(map(bits, form.values())) // 4)
    down = decimal.Context(digits, decimal.ROUND_FLOOR, -(10**8), 10**8, traps=[decimal.Overflow])
    rows: list[Any] = [defaultdict(decimal.Decimal) for _ in range(size)]  # rows[i][j], for j < i
    afford(len(form), 4 * digits)
    with decimal.localcontext(down):
        for pair, weight in sorted(form.items()):
            j, i = sorted(k if k >= held else 0 for k in pair)
            if j < i:
                rows[i][j] += decimal.Decimal(weight.numerator) / weight.denominator
        afford_elimination([set(row) for row in rows], digits)
        while rows:
            star = sorted((i, q) for i, q in rows.pop().items() if q)
            low, high = sum(q for _, q in star), -sum(-q for _, q in star)  # low ≤ d ≤ high
            require(low > 0 or not star, "a pivot is not positive")
            under = [(j, min(q / low, q / high)) for j, q in star]  # at most q(j)/d
            over = [(j, -min(-q / low, -q / high)) for j, q in star]  # at least q(j)/d
            for count, (i, q) in enumerate(star):
                tick()
                row = rows[i]
                for j, share in (under if q > 0 else over)[:count]:
                    row[j] += q * share


def check_factor(form: Edges, size: int, held: int, *hints: Any) -> None:
    """Require the same as `check_elimination`, by a dense factor from format 1.

    Each step (i, j) adds row i of N to row j, and then column i to column j. Then N becomes DND,
    where D is the diagonal matrix of 2^-shifts. Neither changes whether N is semidefinite.
    """
    (precision, steps, shifts, factor), free = hints, size - held
    factor = [integers(row, i + 1) for i, row in enumerate(sequence(factor, free))]
    shifts = [natural(shift, MAX_PRECISION) for shift in sequence(shifts, free)]
    require(len(sequence(steps)) <= free, "a block has too many steps")
    matrix = rounded_matrix(form, size, held, natural(precision, MAX_PRECISION))
    for step in steps:
        i, j = (natural(k, free - 1) for k in sequence(step, 2))
        require(i != j, "a step adds a row to itself")
        matrix[j] = list(map(add, matrix[j], matrix[i]))
        for row in matrix:
            row[j] += row[i]
    matrix = [[matrix[i][j] >> (s + t) for j, t in enumerate(shifts)] for i, s in enumerate(shifts)]
    check_remainder(matrix, factor)


def rounded_matrix(form: Edges, size: int, held: int, precision: int) -> Matrix:
    """Return an N with xᵀNx ≤ 2^precision·Q(x), for the x that are 0 at the first `held` places.

    Rounding each q down can only lower Q. So it is enough that N is semidefinite.
    """
    largest = max((abs(q.numerator) // q.denominator for q in form.values()), default=0)
    afford(size * size, precision + bits(largest))
    matrix = [[0] * size for _ in range(size)]
    for (i, j), q in form.items():
        weight = rounded_down(q, precision)
        matrix[i][i] += weight
        matrix[j][j] += weight
        matrix[i][j] -= weight
        matrix[j][i] -= weight
    return [row[held:] for row in matrix[held:]]


def check_remainder(matrix: Matrix, factor: Matrix) -> None:
    """Require that DND is semidefinite, where `matrix` is DND rounded down.

    F·Fᵀ is semidefinite for any F. So is the symmetric matrix DND − F·Fᵀ, by Gershgorin's theorem,
    if each diagonal entry is at least the sum of the absolute values of the rest of its row.
    Rounding down moved each entry by less than 1, so 1 is added to each absolute value.
    """
    spare = [0] * len(matrix)
    for i, row in enumerate(factor):
        spare[i] += matrix[i][i] - sum(map(mul, row, row))
        for j in range(i):
            # Row j of the lower triangle F is the shorter, and `map` stops at its end.
            cost = abs(matrix[i][j] - sum(map(mul, row, factor[j]))) + 1
            spare[i] -= cost
            spare[j] -= cost
        require(spare[i] >= 0, "the remainder is not diagonally dominant")
    require(min(spare, default=0) >= 0, "the remainder is not diagonally dominant")


def rounded_down(q: Fraction, precision: int) -> int:
    """Return ⌊q·2^precision⌋."""
    return (q.numerator << precision) // q.denominator


# Reading


def read(path: Any) -> Any:
    """Return the JSON in a file. A repeated key could be read either way, so it is refused."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "an object repeats a key")
        return dict(pairs)

    def small(text: str) -> int:
        require(len(text) < 20 and text.lstrip("-").isdigit(), "a bare number is no small integer")
        return int(text)

    try:
        with open(path, encoding="utf-8-sig") as stream:
            return json.load(stream, object_pairs_hook=unique, parse_int=small, parse_float=small,
                             parse_constant=small)  # fmt: skip
    except OSError as error:
        raise Invalid(f"it cannot be read ({error.strerror})") from None
    except (ValueError, RecursionError) as error:
        raise Invalid(f"it is not JSON ({error})") from None


def read_statement(certificate: Any) -> tuple[Statement, bool, int | None]:
    """Also return whether the interval may be scaled, and the most edges that H may have."""
    require(isinstance(certificate, dict), "it is not a JSON object")
    require(certificate.get("format") in FORMATS, f"its format is not {' or '.join(FORMATS)}")
    keys = ["verdict", "claim", "graph", "sparsifier", "format", "proof"]
    if certificate["format"] == FORMAT_3:
        about = certificate.get("about")
        require(about in ("spectrum", "cuts"), "it is about neither the spectrum nor cuts")
        keys += ["about"] if about == "cuts" else ["about", "graph_blocks"]
    verdict, claim, graph, sparsifier = fields(certificate, *keys)[:4]
    signed = "graph_blocks" in keys
    require(verdict in ("proved", "refuted"), "the verdict is neither proved nor refuted")
    (vertices, g), (same_vertices, h) = read_graph(graph, signed), read_graph(sparsifier, signed)
    require(vertices == same_vertices, "the two graphs have different vertices")
    require(isinstance(claim, dict), "the claim is not a JSON object")
    most, any_scale = None, "condition" in claim
    if "max_edges" in claim:
        require(verdict == "proved" or len(claim) == 1, "a refutation is about two claims")
        most = natural(claim["max_edges"], 10**18)
        claim = {k: claim[k] for k in claim if k != "max_edges"} or {"lower": "0", "upper": "inf"}
    ends = ["1", *fields(claim, "condition")] if any_scale else fields(claim, "lower", "upper")
    lo, hi = rational(ends[0]), None if ends[1] == "inf" else rational(ends[1])
    require(not any_scale or (hi is not None and hi >= 1), "the condition number is not 1 or more")
    return Statement(verdict, lo, hi, vertices, g, h), any_scale, most


def read_graph(graph: Any, signed: bool) -> tuple[list[str], Edges]:
    vertices, edges = map(sequence, fields(graph, "vertices", "edges"))
    require(all(isinstance(label, str) for label in vertices), "a label is not a string")
    require(len(set(vertices)) == len(vertices), "two vertices have the same label")
    weights: Edges = {}
    total = 0
    for edge in edges:
        i, j = sorted(natural(end, len(vertices) - 1) for end in sequence(edge, 3)[:2])
        require(i != j and (i, j) not in weights, f"the edge {i}, {j} is a loop or a repeat")
        weights[i, j] = weight = rational(edge[2])
        allowed = weight.numerator != 0 if signed else weight.numerator > 0
        require(allowed, f"the weight of the edge {i}, {j} is not positive")
        afford(1, total := total + bits(weight))
    return vertices, weights


def rational(text: Any) -> Fraction:
    """Read `p/q`, or a decimal such as `-1.5e-3`."""
    if match := matching(r"(-?[0-9]+)/(0*[1-9][0-9]*)", text):
        return Fraction(integer(match[1]), integer(match[2]))
    if match := matching(r"(-?[0-9]+)(?:\.([0-9]+))?(?:[eE]([-+]?[0-9]+))?", text):
        whole, places, exponent = match[1], match[2] or "", match[3] or "0"
        if len(exponent) > 9 or abs(int(exponent)) > MAX_EXPONENT:
            raise TooLarge(f"an exponent is beyond {MAX_EXPONENT}")
        power = int(exponent) - len(places)
        return Fraction(integer(whole + places) * 10 ** max(power, 0), 10 ** max(-power, 0))
    raise Invalid("a weight or an end of the claim is not a number")


def integers(texts: Any, length: int) -> list[int]:
    require(all(matching(r"-?[0-9]+", t) for t in sequence(texts, length)), "an integer is garbled")
    return list(map(integer, texts))


def integer(text: str) -> int:
    """Convert digits in halves, since Python's `int` refuses long text."""
    if len(text) <= 600:
        return int(text)
    if text[0] == "-":
        return -integer(text[1:])
    half = len(text) // 2
    return integer(text[:-half]) * 10**half + integer(text[-half:])


def matching(pattern: str, text: Any) -> re.Match[str] | None:
    require(isinstance(text, str), "a number is not written as a string")
    if len(text) > MAX_DIGITS:
        raise TooLarge(f"a number has more than {MAX_DIGITS} digits")
    return re.fullmatch(pattern, text)


def natural(value: Any, most: int) -> int:
    if type(value) is not int or not 0 <= value <= most:
        raise Invalid(f"an index or a count is not an integer from 0 to {most}")
    return value


def sequence(value: Any, length: int | None = None) -> list[Any]:
    require(isinstance(value, list), "a list is missing")
    require(length in (None, len(value)), "a list has the wrong length")
    return value


def fields(value: Any, *names: str) -> list[Any]:
    if not isinstance(value, dict) or set(value) != set(names):
        raise Invalid(f"an object does not have exactly the keys {', '.join(names)}")
    return [value[name] for name in names]


def bits(value: Fraction | int) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def afford(count: int, bits_each: int) -> None:
    if count * bits_each > MAX_BITS:
        raise TooLarge(f"a table of its numbers would take more than {MAX_BITS >> 33} GB")


def afford_elimination(stars: list[set[int]], digits: int) -> None:
    """Count the work first: a star passes to its last member, when that one's turn comes."""
    entries = updates = 0
    while stars:
        if star := stars.pop():
            afford(entries := entries + len(star), 1000 + 4 * digits)
            updates += len(star) ** 2 // 2
            stars[max(star)] |= star - {max(star)}
    if updates * max(digits // 32, 1) > MAX_UPDATES:  # a step on long numbers counts as many
        raise TooLarge(f"checking it would take more than {MAX_UPDATES:,} steps")


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise Invalid(complaint)


def main(arguments: list[str]) -> int:
    """Return the exit code. Nothing may escape: Python would exit with 1, a valid refutation."""
    try:
        require(len(arguments) == 1, "usage: python checker.py CERTIFICATE")
        certificate = read(arguments[0])
        known, claim = check(certificate), certificate["claim"]
        parts = " and ".join(WORDS[key].format(**claim) for key in WORDS if key in claim)
        parts += ", for cuts alone," * (certificate.get("about") == "cuts")
        sys.stdout.write(
            f"VALID: the claim {parts} is {known.verdict}.\nG has {len(known.graph)} edges and H "
            f"has {len(known.sparsifier)}, on {len(known.vertices)} vertices.\n"
        )
        return 0 if known.verdict == "proved" else 1
    except Exception as error:
        sys.stderr.write(f"INVALID: {error if isinstance(error, Invalid) else repr(error)}.\n")
        return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
