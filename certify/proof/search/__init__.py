"""The untrusted strategy: which of the kernel's rules to try, with what hints, and for how long.

A fault here can cost time or leave a claim undecided, but cannot change a verdict. `ladder` lists
the rungs in the order in which they run, and `hints` holds the numerical methods that they call.
"""
