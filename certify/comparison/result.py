"""What `compare` returns, and its JSON."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from certify.basics.files import PathLike
from certify.basics.printing import Printed
from certify.basics.provenance import version
from certify.basics.remarks import Remark, records
from certify.comparison.output import columns, files, markup, text
from certify.comparison.output.summary import remarks_of
from certify.comparison.rows import Row
from certify.jobs.check.result import GraphSummary


@dataclass(frozen=True, repr=False)
class Comparison(Printed):
    """A row for each H, and the size of each G by name. It is truthy if every row was measured.

    Each row has `graph`, `name`, `keep`, `seed`, `edges`, `components`, `seconds` and `error`. Its
    `lambda_min`, `lambda_max`, `least_eps` and `condition_number` are as in a `CheckResult`.
    `rescaled_eps` is proved too, and `rms_error` is an estimate.
    """

    rows: tuple[Row, ...]
    graphs: Mapping[str, GraphSummary]
    _input_notes: tuple[Remark, ...] = ()
    _inputs: tuple[str, ...] = field(default=(), compare=False)

    @property
    def notes(self) -> tuple[Remark, ...]:
        """How the graphs were read. A note that several runs made is given once."""
        return (*self._input_notes, *remarks_of(self.rows, lambda row: row.notes))

    @property
    def limits(self) -> tuple[Remark, ...]:
        """What left an interval wide or an estimate missing."""
        return remarks_of(self.rows, lambda row: row.limits)

    def __bool__(self) -> bool:
        return all(row.measured for row in self.rows)

    def _text(self) -> str:
        return text.comparison_text(self)

    def _repr_html_(self) -> str:
        return markup.html_table(self)

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert compare --json` prints."""
        return {
            "rows": [row.to_dict() for row in self.rows],
            "graphs": [{"name": name, **asdict(size)} for name, size in self.graphs.items()],
            "notes": list(self.notes),
            "limits": list(self.limits),
            "remarks": records(*self.notes, *self.limits),
            "version": version(),
        }

    def to_pandas(self) -> Any:
        """Return a `DataFrame` with the columns of the CSV. Bounds are rounded outward."""
        return columns.data_frame(self.rows)

    def write(self, path: PathLike) -> None:
        """Write a file, whose ending says what it holds.

        `.csv` has every row, `.md` and `.tex` the table, `.pdf`, `.svg` and `.png` the plot, and
        `.html` both the table and the plot. Plots need the `report` extra.
        """
        files.write(self, path, self._inputs)
