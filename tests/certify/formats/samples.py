"""One graph in every format: a triangle with a tail, and a vertex alone where there is room."""

import io
import tarfile
import zipfile

import h5py
import numpy as np
import scipy.io
from scipy import sparse

from reference import Graph

NAMES = ["Zoë", "Al B", "c", "d", "e"]
EDGES = [(0, 1, "0.5"), (0, 2, "2"), (1, 2, "1.25"), (2, 3, "3")]
MATRIX = np.zeros((5, 5))
for _i, _j, _w in EDGES:
    MATRIX[_i, _j] = MATRIX[_j, _i] = float(_w)


def graph(labels):
    return Graph.from_edges([(labels[i], labels[j], w) for i, j, w in EDGES], vertices=labels)


def _each(pattern, rows):
    return "".join(pattern.format(*row) + "\n" for row in rows)


def saved(save, *arguments, **keywords):
    stream = io.BytesIO()
    save(stream, *arguments, **keywords)
    return stream.getvalue()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return stream.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w") as archive:
        for name, content in files.items():
            data = content if isinstance(content, bytes) else content.encode()
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return stream.getvalue()


def matlab_hdf5(variables):
    """Lay out arrays, sparse matrices, structs and text as `save -v7.3` does."""

    def store(parent, key, value):
        if isinstance(value, dict):
            item, kind = parent.create_group(key), "struct"
            for field in value.items():
                store(item, *field)
        elif sparse.issparse(value):
            item, kind, value = parent.create_group(key), "double", value.tocsc()
            item.update(data=value.data, ir=np.uint64(value.indices), jc=np.uint64(value.indptr))
            item.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
        else:
            kind = "char" if isinstance(value, str) else "double"
            cells = np.uint16([*value.encode()]) if kind == "char" else np.float64(value)
            item = parent.create_dataset(key, data=np.atleast_2d(cells).T, compression="gzip")
        item.attrs["MATLAB_class"] = np.bytes_(kind)

    with h5py.File(stream := io.BytesIO(), "w", userblock_size=512) as file:
        for variable in variables.items():
            store(file, *variable)
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + stream.getvalue()[128:]


_FROM_ONE = [(i + 1, j + 1, w) for i, j, w in EDGES]
_BY_NAME = [(NAMES[i], NAMES[j], w) for i, j, w in EDGES]
_ROWS = [[f"{x:g}" for x in row] for row in MATRIX]

# Each file's name, its text, and its labels.
TEXTS = {
    "g.txt": (_each("{} {} {}", EDGES), range(4)),
    "g.csv": ("Source,Target,Weight\n" + _each("{},{},{}", _BY_NAME), NAMES[:4]),
    "g.edgelist": (_each("{} {} {{'weight': {}}}", EDGES), range(4)),
    "gset.txt": ("5 4\n" + _each("{} {} {}", _FROM_ONE), range(1, 6)),
    "g.mtx": (
        "%%MatrixMarket matrix coordinate real symmetric\n5 5 4\n"
        + _each("{1} {0} {2}", _FROM_ONE),
        range(1, 6),
    ),
    "array.mtx": (
        "%%MatrixMarket matrix array real general\n5 5\n" + _each("{}\n{}\n{}\n{}\n{}", _ROWS),
        range(1, 6),
    ),
    "dense.txt": (_each("{} {} {} {} {}", _ROWS), range(5)),
    "dense.csv": (
        _each("{},{},{},{},{},{}", [["", *NAMES], *([NAMES[k], *_ROWS[k]] for k in range(5))]),
        NAMES,
    ),
    "g.graph": ("5 4 001\n2 0.5 3 2\n1 0.5 3 1.25\n1 2 2 1.25 4 3\n3 3\n\n", range(1, 6)),
    "g.col": ("c sample\np edge 5 4\n" + _each("e {} {} {}", _FROM_ONE), range(1, 6)),
    "g.net": (
        "*Vertices 5\n"
        + _each('{} "{}"', enumerate(NAMES, 1))
        + "*Edges\n"
        + _each("{} {} {}", _FROM_ONE),
        NAMES,
    ),
    "g.gml": (
        "graph [\n"
        + _each('node [ id {} label "{}" ]', enumerate(NAMES))
        + _each("edge [ source {} target {} value {} ]", EDGES)
        + "]\n",
        NAMES,
    ),
    "g.graphml": (
        '<?xml version="1.0"?>\n<graphml>\n<key id="d" for="edge" attr.name="weight"/>\n'
        '<graph edgedefault="undirected">\n'
        + _each('<node id="{}"/>', zip(NAMES))
        + _each('<edge source="{}" target="{}"><data key="d">{}</data></edge>', _BY_NAME)
        + "</graph>\n</graphml>\n",
        NAMES,
    ),
    "g.gexf": (
        "<gexf>\n<graph>\n<nodes>\n"
        + _each('<node id="{}" label="{}"/>', enumerate(NAMES))
        + "</nodes>\n<edges>\n"
        + _each('<edge source="{}" target="{}" weight="{}"/>', EDGES)
        + "</edges>\n</graph>\n</gexf>\n",
        NAMES,
    ),
    "g.json": (
        '{"nodes": [\n'
        + _each('{{"id": "{}"}},', zip(NAMES))[:-2]
        + '],\n"links": [\n'
        + _each('{{"source": "{}", "target": "{}", "weight": {}}},', _BY_NAME)[:-2]
        + "]}\n",
        NAMES,
    ),
}

_SPARSE = sparse.csr_array(MATRIX)
# The first bytes of a .mat file give the time of day, so they are blanked.
BINARIES = {
    "g.npy": saved(np.save, MATRIX),
    "fortran.npy": saved(np.save, np.asfortranarray(MATRIX.astype(">f4"))),
    "dense4.mat": saved(scipy.io.savemat, {"W": MATRIX, "title": "x"}, format="4"),
    "sparse4.mat": saved(scipy.io.savemat, {"W": _SPARSE}, format="4"),
    "arrays.npz": saved(np.savez, A=MATRIX, xy=np.ones((5, 2))),
    **{
        f"{layout}.npz": saved(sparse.save_npz, _SPARSE.asformat(layout), compressed=False)
        for layout in ("csr", "csc", "coo", "bsr", "dia")
    },
    **{
        name: b"MATLAB 5.0".ljust(116) + saved(scipy.io.savemat, content, do_compression=z)[116:]
        for name, content, z in [
            ("dense.mat", {"W": MATRIX, "n": 5, "title": "x"}, False),
            ("sparse.mat", {"W": _SPARSE}, True),
            ("suite.mat", {"Problem": {"name": "x", "A": _SPARSE, "aux": {"B": MATRIX}}}, False),
        ]
    },
}
