"""Every guess that reading makes, as the vetoes of six decisions and two tables of assumptions.

A veto is given one candidate and the facts, and returns whether to strike the candidate out. Those
of one decision run in the order in which they stand here. Each has a strength:

- A *rule* strikes out what is absurd.
- A *guess* strikes out what is only unlikely. It leaves a note, `--strict` refuses the input, and
  the other graph of a pair may bring the candidate back.
- A *refusal* finds input that a reading does not account for. It alone can strike out the last
  candidate, and then its reason is the error.

docs/formats.md has an example of each, and a test runs those with and without the veto.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.formats.resolver import Decision
from certify.formats.tables import strays
from certify.formats.ways import Evidence

if TYPE_CHECKING:
    from certify.formats.alignment import LineUp, LineUps
    from certify.formats.pairing import Fit, Fits
    from certify.formats.shapes import Shape
    from certify.formats.tables.layouts import Grid
    from certify.formats.tables.readings import Ends, EndsFacts
    from certify.formats.text.header import FirstLine

# ---- The format of rows of numbers: edgelist, metis, dense, labelled (dense), mtx or gset

SHAPE = Decision(Remark("format-assumed", "The file was read as {}"))


@SHAPE.veto("rule", "three numbers on every line are weighted edges")
def triples_are_no_metis(format: str, text: Shape) -> bool:
    widths = {len(row) for row in text.first_rows[1:]}
    return format == "metis" and text.sizes[2:] == [1] and widths == {3}


@SHAPE.veto("rule", "the name ends in .graph, and no line is left over")
def named_as_metis(format: str, text: Shape) -> bool:
    if format == "metis" or "metis" not in text.left or text.ending != ".graph":
        return False
    n, m = text.sizes[:2]
    return text.count <= n and (text.count > 1 or m == 0)


@SHAPE.veto("rule", "the first line does not count lists in which neighbours name each other")
def wrong_metis_counts(format: str, text: Shape) -> bool:
    return format == "metis" and not text.has_metis_lists


@SHAPE.veto("guess", "its first line counts the lists below it")
def right_metis_counts(format: str, text: Shape) -> bool:
    if format == "metis" or "metis" not in text.left:
        return False
    ragged = len({len(line.split()) for line in text.lines}) > 1
    return format != "edgelist" or ragged or text.sizes[0] == text.sizes[1]


@SHAPE.veto("rule", "a square of numbers is a matrix, and nothing else is")
def square_of_numbers(format: str, text: Shape) -> bool:
    return (format in ("dense", "labelled")) != text.is_matrix


@SHAPE.veto("rule", "labels are different whole numbers, and the same above and beside")
def border_is_no_labels(format: str, text: Shape) -> bool:
    return format == "labelled" and not text.border


@SHAPE.veto("guess", "its first row and column are like the other entries")
def border_is_like_entries(format: str, text: Shape) -> bool:
    if format != "labelled":
        return False
    labels = sorted(text.border)
    serial = labels[-1] - labels[0] == len(labels) - 1
    return not (serial or len(labels) >= 5) or text.largest_inner >= labels[len(labels) // 2]


@SHAPE.veto("rule", "the first line does not give the sizes of the entries below it")
def wrong_matrix_sizes(format: str, text: Shape) -> bool:
    if format != "mtx" or text.has_matrix_sizes:
        return False
    if len(text.sizes) == 2:
        return True
    rows, columns, entries = text.sizes  # sizes that half fit may be those of a damaged file
    if rows < 2 or (rows != columns and not entries == text.count >= 10):
        return True
    lowest = text.lowest_index(rows, columns)
    return lowest is None or (lowest == 0 and entries != text.count)


@SHAPE.veto("guess", "its first line gives the sizes of the entries below it")
def right_matrix_sizes(format: str, text: Shape) -> bool:
    return format != "mtx" and "mtx" in text.left and text.has_matrix_sizes


@SHAPE.veto("rule", "two numbers above weighted edges are no edge")
def short_first_line(format: str, text: Shape) -> bool:
    wider = text.count > 0 and len(text.table.row(1)) > 2
    return format != "gset" and "gset" in text.left and wider


@SHAPE.veto("rule", "the first line does not count the vertices and the edges below it")
def wrong_gset_counts(format: str, text: Shape) -> bool:
    if format != "gset":
        return False
    n, m = text.sizes
    if (m != text.count and (n < 10 or m <= n + 2)) or text.lowest_index(n, n) is None:
        return True
    complete = m == text.count and n > 1
    return not complete and (not text.count or text.lowest_index(n - 2, n - 2) is not None)


@SHAPE.veto("guess", "its first line counts ten vertices or more, and the edges below it")
def right_gset_counts(format: str, text: Shape) -> bool:
    counts = "gset" in text.left and text.sizes[1] == text.count > text.sizes[0] >= 10
    return format != "gset" and counts


# ---- The layout of a grid of up to 3 by 3 numbers: dense, edgelist (by rows) or edgeindex

LAYOUT = Decision(Choice("layout-assumed", "The numbers were read as {}"))


@LAYOUT.veto("rule", "a matrix is symmetric, or has one triangle")
def lopsided_matrix(layout: str, grid: Grid) -> bool:
    if layout != "dense" or grid.symmetric:
        return False
    if grid.typed:  # in text, a list of edges is the usual reading
        return bool(grid.clean) or not (grid.hollow or grid.fractional)
    return bool(grid.clean) and not (grid.may_be_one_sided or grid.options.matrix)


@LAYOUT.veto("rule", "ends are whole numbers from 0")
def ends_are_no_labels(layout: str, grid: Grid) -> bool:
    if layout == "dense" or layout in grid.labelled:
        return False
    return not grid.typed or grid.symmetric or grid.hollow


@LAYOUT.veto("guess", "their diagonal is that of a matrix")
def diagonal_of_a_matrix(layout: str, grid: Grid) -> bool:
    if layout == "dense" or "dense" not in grid.left:
        return False
    if grid.symmetric and grid.options.matrix == "symmetric":
        return True
    if grid.typed:
        return grid.hollow or bool(grid.options.matrix and not grid.clean)
    evenly_looped = grid.symmetric and grid.level
    flawed = grid.may_be_one_sided and not grid.clean
    return grid.hollow or evenly_looped or flawed or bool(grid.options.matrix)


@LAYOUT.veto("guess", "as a matrix they would have loops")
def loops_on_the_diagonal(layout: str, grid: Grid) -> bool:
    return layout == "dense" and grid.typed and bool(grid.clean)


@LAYOUT.veto("rule", "the other way has no loop, no repeat and no weight of 0")
def flawed_edges(layout: str, grid: Grid) -> bool:
    return layout != "dense" and bool(grid.clean) and layout not in grid.clean


# ---- The first line of an edge list: an edge, names, or the numbers that pandas writes

HEADER = Decision(Remark("first-line-as-edge", "was read as {}"))


@HEADER.veto("rule", "numbers name no columns")
def numbers_are_no_names(kind: str, line: FirstLine) -> bool:
    return kind == "names" and line.numeric and not line.surely_ends


@HEADER.veto("rule", "a blank corner or named vertices show that 0,1,2 is no edge")
def numbers_above_words(kind: str, line: FirstLine) -> bool:
    worded = line.sample and not any(line.numbers_below) and not line.bare_pair
    told = line.options.format == "edgelist"
    return kind == "edge" and "numbers" in line.left and bool(line.indexed or (worded and not told))


@HEADER.veto("rule", "pandas writes no comments, and no bare 0 1")
def unlike_pandas(kind: str, line: FirstLine) -> bool:
    told = line.options.format == "edgelist"
    return kind == "numbers" and bool(told or not line.sample or line.commented or line.bare_pair)


@HEADER.veto(
    "guess", "it is spelled like the edges below, and not as the header that pandas writes"
)
def like_the_other_edges(kind: str, line: FirstLine) -> bool:
    if kind != "numbers":
        return False
    tails, heads, weights = [*line.below, []][:3]
    floats = bool(weights) and all(re.search("[.,e]", cell) for cell in weights)
    long = line.separated and len(tails) >= 10
    respelled = floats and (long or any(cell.endswith((".0", ",0")) for cell in weights))
    return not (respelled or (line.separated and ("0", "1") in zip(tails, heads, strict=True)))


@HEADER.veto("rule", "it holds the usual names of weights or of ends")
def known_names(kind: str, line: FirstLine) -> bool:
    if kind != "edge" or line.names_weights:
        return kind == "edge"
    # Two short words such as "u v" may well be an edge.
    clear = len(line.row) > 2 or (not line.recurs and len(line.row[0]) > 2)
    return not line.numeric and line.names_ends and clear


@HEADER.veto("rule", "words stand above columns of numbers")
def words_above_numbers(kind: str, line: FirstLine) -> bool:
    if kind != "edge" or line.numeric or not line.sample:
        return False
    return all(line.numbers_below) or (len(line.row) > 2 and line.numeric_columns > 1)


@HEADER.veto("rule", "its words are labels further down, or --format says that it is an edge")
def words_recur(kind: str, line: FirstLine) -> bool:
    repeated_header = line.surely_ends and not line.numeric
    return kind == "names" and bool(line.options.format or (line.recurs and not repeated_header))


@HEADER.veto("guess", "its words are no known names of columns")
def unknown_words(kind: str, line: FirstLine) -> bool:
    if kind != "names" or line.numeric or line.names_ends:
        return False
    return bool(
        len(line.row) == 2 or not line.sample or line.numeric_columns or line.options.weight
    )


# ---- The two columns that hold the ends. The usual pair is the first two that could.

ENDS = Decision(Choice("ends-chosen", "The edges join {}"))


@ENDS.veto("rule", "the header names the ends")
def ends_are_named(ends: Ends, table: EndsFacts) -> bool:
    if not table.named or ends == table.named:
        return False
    # "start" and "end" may bound a span of time, beside two columns that share their labels.
    return not table.vague or bool({*ends} & {*table.named}) or not table.links(ends).shared


@ENDS.veto("rule", "a tuple starts with its ends, unless with a float or a name before numbers")
def ends_come_first(ends: Ends, table: EndsFacts) -> bool:
    return table.ordered and ends != table.usual and not table.has_odd_first_column


@ENDS.veto("rule", "both ends are whole numbers, or both are words")
def unlike_kinds(ends: Ends, table: EndsFacts) -> bool:
    alike = table.kinds(ends) in ({"whole"}, {"words"})
    return table.is_rival(ends) and (not alike or "blank" in table.kinds(table.usual))


@ENDS.veto("guess", "the columns before them hold fractions")
def fractional_ends(ends: Ends, table: EndsFacts) -> bool:
    return table.open and "fractional" in table.kinds(ends)


@ENDS.veto("rule", "the usual ends share labels, and the first repeats some")
def usual_ends_are_sound(ends: Ends, table: EndsFacts) -> bool:
    standing = table.is_rival(ends) and table.usual in table.left
    return standing and not all(part.gives_doubt for part in (table.sample, table))


@ENDS.veto("rule", "over a third of the edges would be loops or repeats")
def many_repeats(ends: Ends, table: EndsFacts) -> bool:
    found = (part.links(ends) for part in (table.sample, table))
    standing = table.is_rival(ends) and table.usual in table.left
    return standing and any(links.flaws > 1 / 3 and not links.mingled for links in found)


@ENDS.veto("guess", "a column with a new word in each row only names the rows")
def row_names(ends: Ends, table: EndsFacts) -> bool:
    if not (table.open and ends == table.usual and table.names_rows and table.sharing):
        return False
    return table.weights_elsewhere or any(map(table.is_meshed, table.left[1:]))


@ENDS.veto("rule", "two other columns have labels in common, and these have none")
def disjoint_labels(ends: Ends, table: EndsFacts) -> bool:
    apart = table.is_rival(ends) and not table.links(ends).shared
    return apart and bool(table.sharing) and table.usual_is_suspect


@ENDS.veto("rule", "a rival of plausible ends is a simple graph, or mingles its labels")
def some_repeats(ends: Ends, table: EndsFacts) -> bool:
    if not table.is_rival(ends) or table.usual_is_suspect:
        return False
    return ends not in table.mingling if table.mingling else not table.is_simple(ends)


@ENDS.veto("guess", "they come first, and could be a tree typed as child, parent and weight")
def usual_ends_are_plausible(ends: Ends, table: EndsFacts) -> bool:
    if not table.is_rival(ends) or table.usual_is_suspect or table.mingling:
        return False
    return not (table.is_likely(ends) or table.counts_oddly or table.counts_no_tree)


@ENDS.veto(
    "refusal",
    "each end seems to take several columns, such as x1 and y1.\nGive each point one label, or "
    "pass --ends A B for two columns that hold such labels.",
)
def ends_are_coordinates(ends: Ends, table: EndsFacts) -> bool:
    return table.open and len(table.coordinates) > 3 and bool({*table.usual} & {*table.coordinates})


@ENDS.veto(
    "refusal",
    "each row holds half of a pair in brackets.\nRemove the brackets if the pair is an edge. If "
    "it is one vertex, put it in double quotes.",
)
def unmatched_brackets(ends: Ends, table: EndsFacts) -> bool:
    opening = r"[(\[{]\W?\d|\(u?'" if table.named else r".*[(\[{]|<"
    rows = table.typed_rows
    return bool(rows) and all(
        any(re.match(opening, cell) and not re.search(r"[)\]}>]", cell) for cell in row)
        and re.search(r"[)\]}>]", "".join(row))
        for row in rows
    )


@ENDS.veto(
    "refusal",
    "a cell of each row seems to be more than a label, as u-v and u: are.\nGive each end "
    "of an edge a column of its own, or pass --ends 1 2 if it is just a label.",
)
def labels_hold_a_separator(ends: Ends, table: EndsFacts) -> bool:
    return table.open and table.holds_notation


@ENDS.veto(
    "refusal",
    "the headings recur as labels in the first column, so this seems to be a matrix that lacks "
    "some rows or columns.\nGive every vertex a row and a column, or pass --ends A B.",
)
def headings_recur_as_labels(ends: Ends, table: EndsFacts) -> bool:
    return table.open and table.is_pivoted


@ENDS.veto(
    "refusal",
    "one end of each edge seems to be a whole edge, or a list of neighbours.\nGive each end a "
    "column of its own, or pass --ends 1 2 if these are just labels.",
)
def labels_are_lists(ends: Ends, table: EndsFacts) -> bool:
    declared = table.named or table.table.stamped or table.table.vertices
    return not declared and table.finds(strays.holds_lists)


@ENDS.veto(
    "refusal",
    "the two ends spell the same labels differently, as with a space, a line end or .0 after "
    "one.\nSpell them alike, or pass --ends A B if they are different vertices.",
)
def ends_are_spelled_apart(ends: Ends, table: EndsFacts) -> bool:
    return table.finds(strays.are_spelled_apart)


@ENDS.veto(
    "refusal",
    "the first row seems to be a header.\nLeave it out, or pass --ends 1 2 if it is an edge.",
)
def header_among_edges(ends: Ends, table: EndsFacts) -> bool:
    told = table.options.format or table.table.vertices
    return not told and strays.starts_with_header(table.table.columns)


@ENDS.veto(
    "refusal",
    "the neighbours of each key are named as the fields of an edge.\nPass list(d.values()) if "
    "each value is one edge, or --ends 1 2 if these are vertices.",
)
def fields_as_neighbours(ends: Ends, table: EndsFacts) -> bool:
    return bool(table.table.vertices) and table.finds(strays.holds_fields)


@ENDS.veto(
    "refusal",
    "the first or the last row seems to be a count, and no edge.\nRemove it, or pass --ends 1 2 "
    "if it is an edge.",
)
def count_among_edges(ends: Ends, table: EndsFacts) -> bool:
    return len(table.columns) == 2 and not table.ordered and table.finds(strays.has_count)


# ---- One input's readings, beside the other graph. Having edges that G lacks is no veto by itself.

FIT = Decision(Choice("read-to-fit", "To fit the other graph, it was read with {}"))


@FIT.veto("rule", "a reading that stands alone yields only to the one rival that fits")
def no_single_rival(fit: Fit, fits: Fits) -> bool:
    fitting = [other for other in fits.left if other.inside and other.spanning]
    return fits.stands_alone and fit is not fits.usual and fitting != [fit]


@FIT.veto("rule", "its labels are not those of the other graph, or leave some of those out")
def other_vertices(fit: Fit, fits: Fits) -> bool:
    if fit.reading is None:  # it could not be tried, so only a rival that fits rules it out
        return any(other.inside and other.spanning for other in fits.left)
    aligned = [other for other in fits.left if other.pair]
    return not fit.spanning and not (aligned == [fit] and fit.inside and not fits.slight)


@FIT.veto("rule", "another reading has the very edges of the other graph")
def edges_outside(fit: Fit, fits: Fits) -> bool:
    return not fit.inside and (fits.slight or any(other.whole for other in fits.left))


@FIT.veto("rule", "an earlier reading gives the same graph")
def same_graph(fit: Fit, fits: Fits) -> bool:
    earlier = (other.reading for other in fits.left[: fits.left.index(fit)])
    return bool(fit.reading and any(x and x.graph == fit.reading.graph for x in earlier))


@FIT.veto("refusal", "no reading fits the other graph")
def nothing_fits(fit: Fit, fits: Fits) -> bool:
    sound = fit.inside and fit.spanning if fits.slight else fit.inside or fit.spanning
    return not (fits.stands_alone or sound)


# ---- The line-up of H with G: by labels, names or ids, or with a matrix's rows in some order

LINE_UP = Decision(Choice("lined-up-to-fit", "The vertices were lined up {}"))


@LINE_UP.veto("rule", "the labels match as they are given")
def labels_match_as_given(it: LineUp, facts: LineUps) -> bool:
    return it is not facts.usual and facts.usual.pair is not None and it.way.over is None


@LINE_UP.veto("refusal", "H has a label that G lacks, or too few edges bear this order out")
def unmatched_labels(it: LineUp, facts: LineUps) -> bool:
    if it.pair is None or facts.usual.pair is not None:
        return it.pair is None
    return it.evidence(it.pair.sparsifier.edge_count) < it.way.instead


@LINE_UP.veto("rule", "an earlier line-up gives the same pair")
def same_pair(it: LineUp, facts: LineUps) -> bool:
    return any(map(it.agrees_with, facts.left[: facts.left.index(it)]))


@LINE_UP.veto("rule", "the order in which H lists its labels says nothing about G's rows")
def order_of_h(it: LineUp, facts: LineUps) -> bool:
    unattainable = facts.usual.pair is not None and it.way.over == Evidence.UNATTAINABLE
    return unattainable and not facts.fits_better(it)


@LINE_UP.veto("guess", "that puts far more of H's edges in G")
def fits_worse(it: LineUp, facts: LineUps) -> bool:
    if facts.usual.pair is None:
        return it is not facts.left[0]
    winners = (other for other in facts.left[1:] if facts.gain(other) >= other.way.over)
    return it is not next(winners, it)


@LINE_UP.veto("guess", "no other order fits better")
def fits_no_better(it: LineUp, facts: LineUps) -> bool:
    return it is not facts.usual and not facts.fits_better(it)


# ---- What is assumed where no rival is worth listing: the code of each note, and what settles it

ASSUMPTIONS = {
    "encoding-assumed": "Save the file as UTF-8.",
    "member-assumed": "Pass --member NAME.",
    "title-skipped": "Put # in front of each line of the title.",
    "brackets-as-edges": "Remove the brackets.",
    "edge-like-comments": "Put such labels in double quotes, and a space after a comment's mark.",
    "header-doubted": "Pass --ends 1 2.",
    "row-numbers": "Remove the column of row numbers.",
    "columns-as-edges": "Pass --format edgeindex.",
    "column-labels-ignored": "Give the rows and the columns the same labels.",
    "labels-doubted": "Correct such labels, or pass --ends A B to take them as they are.",
    "nan-dropped": "Write 0 on the diagonal.",
    "edges-counted-twice": "Correct the number of edges in the header.",
    "weights-assumed": "Pass --weight NAME, or --weight none.",
    "weights-doubted": "Pass --weight with the number of the column, or --weight none.",
    "numeric-labels-unused": "Pass --weight label, or --weight none.",
    "decimal-point": "Separate the columns with commas or tabs.",
    "names-ambiguous": "Give each vertex a name of its own.",
    "numbers-as-positions": "Give both graphs the same labels.",
    "numbers-as-counters": "Give the nodes names.",
}


# ---- Notes that record a guess only where nothing in the input or the flags has settled the matter

UNLESS_SETTLED = {
    "read-as-matrix": "Pass --format dense.",
    "ends-chosen": "Pass --ends A B.",
    "ends-as-positions": "Give the ends of each edge as the ids of their nodes.",
    "lengths-as-weights": "Pass --weight 3 if they are conductances, or else --resistances.",
    "row-sums-dropped": "Pass --diagonal ignore if they are not meant.",
    "rows-as-terminals": "Give H as a matrix, or under the labels of G.",
}

# One more guess names its own flag: whether integer labels count from 0 or from 1 (`matching`).
#
# The rest are conventions, which `--strict` accepts. docs/formats.md states them.
# - The first bytes or lines tell the format and the encoding (`detection`, `text.decoding`).
# - The first lines tell the separator (`text.table`).
# - Names and shapes tell which file, sheet or variable is the graph, and the rest go unread.
# - Names tell the header, the ends and the weights (`tables.names`, `rules.weight_choice`), and
#   whether a pandas index is an end. Without names, a third column holds the weights.
# - A square array above 3 by 3 is a matrix, and any other lists edges (`readers.arrays`).
# - A missing weight is 1, a comma in a weight is a decimal point, and the label 1.0 is 1.
# - A node goes by its name, or else by its id (`readers.network`, `readers.libraries`).
# - Signs tell a Laplacian, mirrored entries count once, and repeats add up (`rules`).


def guess_unless(settled: object, note: Remark) -> Remark:
    """Return a note from `UNLESS_SETTLED`, which is marked as a guess unless it is `settled`."""
    advice = {} if settled else {"settled_by": UNLESS_SETTLED[note.code]}
    return type(note)(note.code, note, **note.facts, **advice)


def refuse_guesses(notes: Iterable[Remark], name: str, side: str = "") -> None:
    """Raise InputError if a note records a guess, as `--strict` asks. `side` is "g" or "h"."""
    for note in notes:
        if advice := note.facts.get("settled_by") or ASSUMPTIONS.get(note.code):
            advice = re.sub(r"(?<= )--(?![gh]-)", f"--{side}-", advice) if side else advice
            raise InputError(f"{name}: --strict refuses this guess. {note}\n{advice}")
