"""The least and greatest w_H(cut)/w_G(cut). proofs_notes/cuts.md says why the bounds are true."""
