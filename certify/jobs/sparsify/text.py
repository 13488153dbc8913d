"""A new sparsifier as text: its check first, and then what was written."""

from certify.basics.wording import exact_text, page
from certify.jobs.check.result import CheckResult
from certify.jobs.check.text import check_text
from certify.jobs.sparsify.delivery import Delivery
from certify.jobs.sparsify.textbook import Sample


def sample_text(sample: Sample, path: str, file: Delivery) -> str:
    """Return what `sparsecert sparsify --method` prints: the check first, then how H was made."""
    how = f"{sample.draws:,} draws" if sample.draws else None
    parts = [sample.method, how or f"oversampling {exact_text(sample.oversampling)}"]
    if sample.scores:
        parts += [f"{sample.scores} scores", f"seed {sample.seed}"]
    lines = [f"Wrote {path} ({', '.join(parts)}). The check above is of {_subject(file)}."]
    if (chance := sample.failure_probability) == 1:
        lines.append("With these constants the method itself promises nothing.")
    elif chance is not None:
        lines.append(f"The method promises to fail with probability at most {chance:g}.")
    return page(check_text(file.result), [lines, list(sample.notes)])


def certified_text(path: str, file: Delivery) -> str:
    """Return what `sparsecert sparsify` prints."""
    outcome = f"Wrote {path}. The proof above is about {_subject(file)}."
    return page(check_text(file.result), [[outcome]])


def unproved_text(path: str, result: CheckResult) -> str:
    return page(check_text(result), [[f"{path} was not written, since there is no proof."]])


def _subject(file: Delivery) -> str:
    return "that file" if file.lines_up else "its weights, on G's own labels"
