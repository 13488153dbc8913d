"""The rewrite that gives a claim's Python its mathematical meaning, as SageMath's preparser does.

`syntax` routes each value, operator and call of the user's source through `hooks`. There `1/49` is
a fraction, `0.1` is one tenth, and a rounded number is reported to the judge. `modules` applies the
rewrite to a file as it is loaded, and `functions` to code that Python has already compiled.
`shadows` follows the true value of a float from `math`.
"""
