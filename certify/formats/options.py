"""What a user can say about an input that does not speak for itself."""

import os
from dataclasses import dataclass

from certify.basics.errors import InputError

# Each name that --format takes, and its module in `readers`.
FORMATS = {
    "edgelist": "edge_list",
    "csv": "edge_list",
    "tsv": "edge_list",
    "edgeindex": "edge_list",
    "gset": "gset",
    "mtx": "matrix_market",
    "dense": "dense",
    "metis": "metis",
    "dimacs": "dimacs",
    "pajek": "pajek",
    "gml": "gml",
    "graphml": "graphml",
    "gexf": "gexf",
    "json": "json_files",
    "dot": "dot",
    "graph6": "graph6",
    "parquet": "parquet",
    "npy": "numpy_files",
    "npz": "numpy_files",
    "mat": "matlab",
}

_CHOICES: dict[str, tuple[object, ...]] = {
    "format": tuple(FORMATS),
    "duplicates": ("sum", "max", "mean", "symmetrize"),
    "matrix": ("adjacency", "laplacian", "symmetric"),
    "diagonal": ("ignore", "ground"),
    "index_base": (0, 1),
}


class SharedFlagError(InputError):
    """An input flag does not suit a graph, perhaps because it was meant for the other of a pair.

    The message ends with the flags for one side. A command with one graph shows only `fault`.
    """

    def __init__(self, fault: str, flag: str) -> None:
        super().__init__(fault, flag)
        self.fault, self.flag = fault, flag

    def __str__(self) -> str:
        return f"{self.fault}\nFor one graph alone, pass --g-{self.flag} or --h-{self.flag}."


@dataclass(frozen=True)
class ReadOptions:
    """The input flags for one graph; `read_graph` says what each means."""

    format: str | None = None
    weight: str | int | None = None
    weight_file: str | os.PathLike[str] | None = None
    resistances: bool = False
    duplicates: str | None = None
    matrix: str | None = None
    diagonal: str | None = None
    index_base: int | None = None
    member: str | None = None
    ends: tuple[str | int, str | int] | None = None
    strict: bool = False

    def __post_init__(self) -> None:
        if self.ends is not None:
            pair = isinstance(self.ends, tuple | list) and len(self.ends) == 2
            if not pair or not all(type(end) in (str, int) for end in self.ends):
                raise InputError(f"--ends takes two names or column numbers, not {self.ends!r}.")
        for field, choices in _CHOICES.items():
            value = getattr(self, field)
            if value is not None and (type(value) not in (str, int) or value not in choices):
                allowed = f"{', '.join(map(str, choices[:-1]))} or {choices[-1]}"
                raise InputError(f"--{field.replace('_', '-')} takes {allowed}, not {value!r}.")
        if isinstance(self.weight, bool) or not isinstance(self.weight, str | int | None):
            raise InputError(f"--weight takes a name or a column number, not {self.weight!r}.")
        if not isinstance(self.weight_file, str | os.PathLike | None):
            raise InputError(f"--weight-file takes a path, not {self.weight_file!r}.")
        if not isinstance(self.member, str | None):
            raise InputError(f"--member takes a name, not {self.member!r}.")
        for field in ("resistances", "strict"):
            if not isinstance(value := getattr(self, field), bool):
                raise InputError(f"{field} is True or False, not {value!r}.")
        if self.weight is not None and self.weight_file is not None:
            raise InputError("--weight and --weight-file both say where the weights are: give one.")
        if self.resistances and self.matrix == "laplacian":
            raise InputError("--resistances cannot apply to a Laplacian, which holds conductances.")
        changing = {
            "--resistances": self.resistances,
            "--weight none": self.unweighted,
            "--diagonal ignore": self.diagonal == "ignore",
            f"--duplicates {self.duplicates}": self.duplicates not in (None, "symmetrize"),
        }
        if self.matrix == "symmetric" and (flag := next(filter(changing.get, changing), None)):
            raise InputError(f"--matrix symmetric takes the entries as they are: leave out {flag}.")

    @property
    def unweighted(self) -> bool:
        """Whether the user asked, with `--weight none`, for weight 1 on every edge."""
        return str(self.weight).lower() == "none" and self.weight is not None
