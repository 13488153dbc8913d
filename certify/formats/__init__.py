"""Files and other libraries' objects as graphs, and two graphs on one set of vertices.

A reader only transcribes its input: into `Entries`, or into the columns from which `tables` makes
them. `rules` decides what the entries mean, in the same way for every format. docs/formats.md is
the manual.
"""

from certify.formats.alignment import align
from certify.formats.entries import Reading
from certify.formats.loading import load, read_graph
from certify.formats.matching import Pair
from certify.formats.options import ReadOptions
from certify.formats.pairing import load_beside, load_pair

__all__ = [
    "Pair",
    "ReadOptions",
    "Reading",
    "align",
    "load",
    "load_beside",
    "load_pair",
    "read_graph",
]
