"""One module for each family of formats. A writer turns a `TextGraph` into bytes and notes."""
