"""The trusted code: a fault here can make a verdict wrong. docs/trusted.md lists its promises.

Start with `bounds`. A function named `by_…` is a rule: it checks a hint, and tightens a bound if
the hint proves something. Nothing here imports the search. Beside its hints, a rule may take an
object that the kernel built earlier, such as a `Pencil` or an `Excess`, and it does believe that.
"""
