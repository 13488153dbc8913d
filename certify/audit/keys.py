"""The key of an audit: a digest of its settings, which names its folder and heads its journal.

The text behind it is part of the journal's format, so it is spelled out here and depends on no
class's fields or `repr`. It must never change for settings that a release could express: any other
setting joins it only where it differs from its default.
"""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import asdict
from fractions import Fraction

from certify.audit.plans import Plan
from certify.formats import ReadOptions
from certify.running.cases import Case
from certify.running.programs import Command
from certify.running.sources import executable

_ORIGIN = "0.1.0"
_READ_OPTIONS = (
    *("format", "weight", "weight_file", "resistances"),
    *("duplicates", "matrix", "diagonal", "index_base"),
)


def settings_key(plan: Plan, cases: Mapping[int, Case]) -> str:
    """Return a digest of all that a run depends on, but for the contents of the program's files."""
    if isinstance(plan.program, Command):
        program = _record("Command", words=_value(plan.program.words))
        found = _value(executable(plan.launch, plan.program))
    else:
        program = _record("Function", **_values(plan.program, "pickled", "source"))
        found = _value(None)
    defaults = asdict(ReadOptions())
    others = {name for name, value in asdict(plan.output).items() if value != defaults[name]}
    output = _values(plan.output, *_READ_OPTIONS, *sorted(others.difference(_READ_OPTIONS)))
    interval = plan.claim.interval
    optional = {
        "has_eps": None if plan.eps is not None else False,
        "condition": plan.claim.condition,
        "max_edges": plan.claim.max_edges,
        "share": plan.claim.share,
        "risk": plan.risk or None,
        "numbers": list(cases) if max(cases) >= len(cases) else None,
    }
    settings = _record(
        "Plan",
        program=program,
        **_values(plan, "directory", "mode"),
        claim=_record("Interval", **_values(interval, "lower", "upper")) if interval else "None",
        **_values(plan, "definition", "delta", "confidence", "trials", "seed", "timeout"),
        **_values(plan, "input_format"),
        output=_record("ReadOptions", **output),
        **_values(plan, "memory", "exact_limit"),
        **{name: _value(value) for name, value in optional.items() if value is not None},
    )
    graphs = _value([(case.name, case.digest) for case in cases.values()])
    return hashlib.sha256(f"({_ORIGIN!a}, {settings}, {found}, {graphs})".encode()).hexdigest()


def _record(title: str, **texts: str) -> str:
    return f"{title}({', '.join(f'{name}={text}' for name, text in texts.items())})"


def _values(owner: object, *names: str) -> dict[str, str]:
    return {name: _value(getattr(owner, name)) for name in names}


def _value(value: object) -> str:
    if isinstance(value, Fraction):
        return f"Fraction({value.numerator}, {value.denominator})"
    return f"PosixPath({os.fspath(value)!a})" if isinstance(value, os.PathLike) else ascii(value)
