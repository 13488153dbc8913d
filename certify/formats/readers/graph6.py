"""graph6 and sparse6, as nauty and NetworkX write them: an unweighted graph on each line."""

import re

import numpy as np
from networkx.readwrite.graph6 import data_to_n, from_graph6_bytes
from networkx.readwrite.sparse6 import from_sparse6_bytes

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted
from certify.formats.entries import Entries
from certify.formats.limits import check_vertex_count
from certify.formats.options import ReadOptions, SharedFlagError
from certify.formats.parsers import parsing
from certify.formats.rules.weight_choice import unused_flag
from certify.formats.text.decoding import Document
from certify.formats.text.numerals import naturals, ones


def read(document: Document, options: ReadOptions) -> Entries:
    name, content, notes = document
    graphs = re.sub(r"(?m)^\s*(?:#.*|>>(?:graph|sparse)6<<)", "", content).split()
    (number,) = naturals([options.member or str(int(len(graphs) == 1))]) or [0]
    if not 1 <= number <= len(graphs):
        fault = f"{name}: the file holds {counted(len(graphs), 'graph')}."
        if not graphs:
            raise InputError(fault)
        advice = "Pass the number of one, from 1, as in --member 1."
        raise SharedFlagError(f"{fault}\n{advice}", "member")
    if len(graphs) > 1:
        note = f"The graph is number {number:,} of {len(graphs):,}; the others went unread."
        notes += (Remark("members-unread", note),)
    if not options.unweighted:
        notes += tuple(unused_flag(options, "graph6, which has no weights"))
    code = graphs[number - 1].encode()
    if not re.fullmatch(rb":?[?-~]+", code):
        raise InputError(f"{name}: graph {number} has a character that graph6 and sparse6 lack.")
    with parsing("graph6 file", name):
        n = data_to_n([byte - 63 for byte in code.removeprefix(b":")[:8]])[0]
        check_vertex_count(n, name)
        graph = (from_sparse6_bytes if code.startswith(b":") else from_graph6_bytes)(code)
    tails, heads = np.array(list(graph.edges()), dtype=np.int64).reshape(-1, 2).T
    found = tuple(range(n)), tails, heads, ones(len(tails)), lambda k: name, notes
    return Entries(name, "graph6", *found, positional=True, undirected=True)
