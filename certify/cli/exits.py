"""Exit codes."""

DONE = 0
REFUTED = 1
BAD_INPUT = 2
UNDECIDED = 3
FAULT = 4
INTERRUPTED = 130

BY_VERDICT = {
    "proved": DONE,
    "probable": DONE,
    "measured": DONE,
    "refuted": REFUTED,
    "undecided": UNDECIDED,
}
