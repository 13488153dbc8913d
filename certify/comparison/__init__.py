"""Measures several sparsifiers against the same graphs. docs/compare.md is the manual.

`job` plans the rows, `runs` makes each in a worker, `result` holds them, and `output` shows them.
"""
