"""Everything between two graphs and a verdict. `decisions` is the way in.

`kernel` is trusted, and is the only code that makes a bound or draws a verdict. `search` is not:
it decides what to try, and hands its guesses to the kernel. docs/trusted.md describes the split,
and section numbers (§) refer to proofs_notes/soundness.md.
"""
