"""`sparsify`: a search in floats, or a textbook method, proposes H, and `check` judges it."""
