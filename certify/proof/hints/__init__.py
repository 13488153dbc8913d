"""Untrusted guesses: eigenvectors, orders, Cholesky factors and cuts.

Whatever these modules return is checked before it counts. A fault here can cost time or leave a
claim undecided, but it cannot change a verdict, so an audit may skip them.
"""
