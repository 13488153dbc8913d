"""All the code that a verdict or an interval depends on. `verdicts` is the way in.

Below it, everything bounds support(B, A), the least c with L_B ⪯ c·L_A. Section numbers (§) refer
to proofs_notes/soundness.md, which derives each inequality. Nothing in `hints` is trusted: it
proposes vectors, factors and cuts, and the other modules check them.
"""
