"""A new sparsifier as text: its check first, and then what was written."""

from certify.basics.wording import exact_text, page
from certify.jobs.check.result import CheckResult
from certify.jobs.check.text import check_text
from certify.jobs.sparsify.textbook import Sample


def sample_text(sample: Sample, path: str, result: CheckResult) -> str:
    """Return what `sparsecert sparsify --method` prints: the check first, then how H was made."""
    how = f"{sample.draws:,} draws" if sample.draws else None
    parts = [sample.method, how or f"oversampling {exact_text(sample.oversampling)}"]
    if sample.scores:
        parts += [f"{sample.scores} scores", f"seed {sample.seed}"]
    lines = [f"Wrote {path} ({', '.join(parts)}). The check above is of that file."]
    if (chance := sample.failure_probability) == 1:
        lines.append("With these constants the method itself promises nothing.")
    elif chance is not None:
        lines.append(f"The method promises to fail with probability at most {chance:g}.")
    return page(check_text(result), [lines, list(sample.notes)])


def certified_text(path: str, result: CheckResult) -> str:
    """Return what `sparsecert sparsify` prints."""
    outcome = f"Wrote {path}. The proof above is about that file."
    if not result:
        outcome = f"{path} was not written, since there is no proof."
    if result.verdict == "refuted":
        outcome += " Rounding the weights spoils it: pass --exact, and use a text format."
    return page(check_text(result), [[outcome]])
