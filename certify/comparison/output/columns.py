"""Every row as flat columns, for a spreadsheet or for pandas. Bounds are rounded outward."""

import csv
import io
import math
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from certify.basics.errors import InputError
from certify.basics.escaping import one_line
from certify.basics.intervals import decimal_text, rounded
from certify.comparison.rows import Row
from certify.formats.spreadsheet import guarded

_DIGITS = 12


def csv_text(rows: Sequence[Row]) -> str:
    records = [_columns(row, _decimal) for row in rows]
    writer = csv.DictWriter(stream := io.StringIO(), list(records[0]), lineterminator="\n")
    writer.writeheader()
    for record in records:
        texts = {name: record[name] for name in ("graph", "name", "error") if record[name]}
        writer.writerow(record | {name: guarded(one_line(text)) for name, text in texts.items()})
    return stream.getvalue()


def data_frame(rows: Sequence[Row]) -> Any:
    try:
        import pandas  # type: ignore[import-untyped]
    except ImportError:
        raise InputError("to_pandas needs pandas. Run: pip install pandas") from None
    frame = pandas.DataFrame([_columns(row, _double) for row in rows])
    return frame.astype(dict.fromkeys(("keep", "seed", "edges", "components"), "Int64"))


def _columns(row: Row, write: Callable[[Fraction | float, bool], object]) -> dict[str, Any]:
    """`write` takes an end of an interval, and whether it is the upper one."""
    intervals = {
        "lambda_min": row.lambda_min,
        "lambda_max": row.lambda_max,
        "least_eps": row.least_eps and row.least_eps.additive,
        "least_eps_multiplicative": row.least_eps and row.least_eps.multiplicative,
        "rescaled_eps": row.rescaled_eps,
        "condition_number": row.condition_number,
    }
    first = "graph", "name", "keep", "seed", "edges", "components"
    columns = {name: getattr(row, name) for name in first}
    for name, interval in intervals.items():
        columns[f"{name}_lower"] = interval and write(interval.lower, False)
        columns[f"{name}_upper"] = interval and write(interval.upper, True)
    columns |= {"rms_error": row.rms_error, "rms_error_is_estimated": True}
    return columns | {"seconds": row.seconds, "measured": row.measured, "error": row.error}


def _decimal(value: Fraction | float, up: bool) -> str:
    return decimal_text(rounded(value, _DIGITS, math.ceil if up else math.floor))


def _double(value: Fraction | float, up: bool) -> float:
    if value == math.inf:
        return math.inf
    near = float(min(value, sys.float_info.max))
    is_outside = near >= value if up else near <= value
    return near if is_outside else math.nextafter(near, math.inf if up else 0)
