"""Rules for the greatest cut ratio. proofs_notes/cuts.md says why the bounds are true."""
