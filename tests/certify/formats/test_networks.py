"""GML, GraphML, GEXF, Pajek and JSON."""

import json

import igraph
import networkx as nx
import pytest

from certify.basics.errors import InputError
from certify.formats import align, load, read_graph
from reference import Graph
from tests.certify.formats.samples import NAMES, TEXTS, graph


def write_json(network, path):
    path.write_text(json.dumps(nx.node_link_data(network, edges="edges")))


def graphml(body, keys="", default="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


@pytest.mark.parametrize(
    "write", [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek, write_json]
)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("labels", [["a b", "é&<", "c", "alone"], [7, 3, 5, 1]])
def test_what_networkx_writes(tmp_path, write, kind, labels):
    a, b, c, alone = labels
    network = nx.Graph([(a, b, {"weight": 0.5}), (b, c, {"weight": 2.0**-20})])
    network.add_node(alone)
    network = kind(network)
    if kind is nx.MultiGraph:
        network.add_edge(b, a, weight=0.25)
    write(network, tmp_path / "g")
    assert read_graph(tmp_path / "g") == read_graph(network)


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek"])
def test_what_igraph_writes(tmp_path, format):
    network = igraph.Graph.TupleList([("x", "y", 2), ("y", "z", 0.5)], weights=True)
    network.write(str(tmp_path / "g"), format=format)
    assert read_graph(tmp_path / "g") == read_graph(network)


@pytest.mark.parametrize(
    ("content", "weight"),
    [
        ("graph [ edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]", 2),
        ("graph [ directed 1 edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]", 1),
        ("graph [ # note\nedge [ source 1 target 2 weight 1e-1000 graphics [ w 3 ] ] ]", "1e-1000"),
        ("*Vertices 2\n*Edges\n1 2 3\n2 1 3 c Blue\n1 2 c Red", 7),
        ("*Vertices 2\n*Arcs\n1 2 3\n2 1 3\n*Edges\n2 1 4", 7),
        ("*Vertices 2\n*Arcs\n2 1 3\n*Edges\n1 2 4", 7),
        ("*Vertices 2\n*Arcslist\n1 2\n2 1\n*Partition p\n*Vertices 2\n1\n1", 1),
        ("*Network n\n*Vertices 2\n*Matrix\n0 1/3\n1/3 0", "1/3"),
        ("*Vertices 2 1\n*Matrix\n4", 4),
        (
            graphml(
                '<edge source="1" target="2"/>',
                '<key id="k" attr.name="weight"><default>0.1</default></key>',
            ),
            "0.1",
        ),
        (
            '<!DOCTYPE graphml SYSTEM "graphml.dtd">'
            + graphml(
                '<node id="1"><graph><node id="2"/><edge source="2" target="1"/></graph></node>'
            ),
            1,
        ),
        (
            '<gexf><graph><attributes class="edge"><attribute id="0" title="Weight"/></attributes>'
            '<edges><edge source="1" target="2"><attvalues><attvalue for="0" value="5"/>'
            "</attvalues></edge></edges></graph></gexf>",
            5,
        ),
        ('{"links": [{"source": 1, "target": 2}, {"source": 2, "target": 1}]}', 1),
        ('{"elements": {"edges": [{"data": {"source": 1, "target": 2, "weight": 0.1}}]}}', "0.1"),
        ('{"vertices": ["2", "1"], "edges": [[0, 1, "1/3"]]}', "1/3"),
    ],
)
def test_the_weight_of_one_edge(read, content, weight):
    assert read(content).graph == Graph.from_edges([(1, 2, weight)])


def test_xml_declares_its_code_page(read):
    text = '<?xml version="1.0" encoding="KOI8-R"?>' + graphml('<node id="ж"/>')
    assert read(text.encode("koi8-r")).graph.vertices == ("ж",)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", 'line 2: .*"2".* no declared node'),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "declared twice"),
        ("graph [ edge [ source 1 target 2 ]", "ends before"),
        ("graph [ edge [ source 1 target 2 weight 1 weight 2 ] ]", "not a number"),
        ("graph [ edge [ source 1 target 2 length 4 ] ]", "--weight NAME"),
        ("graph [ ] graph [ ]", "2 graphs"),
        ("graph [" + " a [" * 200, "nesting"),
        ("<graphml>" + "<a>" * 200, "nesting"),
        ('{"a": ' + "[" * 100_000, "nesting"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]>' + graphml('<node id="&a;"/>'), "entities"),
        ('<!DOCTYPE graphml SYSTEM "x.dtd">' + graphml('<node id="x&a;"/>'), "entities"),
        (graphml("<hyperedge/>"), "hyperedge"),
        ("\n<gexf>\n<graph>", "line 3: the XML is damaged"),
        ("*Vertices 3\n*Arcs\n1 2\n2 1\n2 3", "line 5: .* without(.|\n)*--duplicates"),
        ("*Vertices 2\n*Edges :1\n1 2\n*Edges :2\n1 2", "2 relations"),
        ("*Vertices 2\n*Edges\n1 2 heavy", "line 3: .* not a number"),
        ("*Vertices 1000000000000", "over the limit"),
        ('{"links": [{"source": 1, "target": 2, "weight": 1e999999999}]}', "exponent"),
        ('{"links": [{"source": 1, "target": 2, "weight": null}]}', "not a number"),
        ('{"links": [{"source": 1}]}', "edge 0: .* lacks"),
    ],
    ids=lambda value: value[:40],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("other", ["g.gexf", "g.net", "g.csv", "g.txt", "g.mtx", "g.graph"])
def test_names_or_ids_line_up_with_any_other_format(read, other):
    g, h = read(TEXTS["g.gml"][0]), read(TEXTS[other][0], other)
    pair = align(g, h)
    assert pair.graph == pair.sparsifier == graph(NAMES)
    pair = align(h, g)
    assert pair.graph == pair.sparsifier == h.graph


def test_names_outrank_ids(read):
    nodes = 'graph [ node [ id 0 label "{}" ] node [ id 1 label "{}" ] node [ id 2 label "{}" ]'
    text = nodes + " edge [ source 0 target 1 ] ]"
    g = read(text.format("a", "b", "c"))
    assert align(g, read(text.format("c", "b", "a"))).sparsifier.edges == (("b", "c"),)
    assert align(g, read(text.format("a.", "b", "c"))).sparsifier.edges == (("a", "b"),)
    with pytest.raises(InputError, match="letter case"):
        align(g, read(text.format("A", "B", "C")))
    with pytest.raises(InputError, match="shifted by one"):
        align(read(text.format(3, 1, 2)), load([(0, 2)]))
