"""Telling the user's own code, which is rewritten, from installed libraries, which are not."""

import sys
from functools import cache
from pathlib import Path

_OURS = ("certify", "reference")


def is_library(module: str | None) -> bool:
    """Return whether the imported module of this name is ours, Python's or an installed one."""
    name = module or ""
    file = getattr(sys.modules.get(name), "__file__", None)
    return is_installed(name, file) if file else name.partition(".")[0] in sys.stdlib_module_names


@cache
def is_installed(module: str, file: str) -> bool:
    """Return whether the module with this name and file is not the user's own."""
    path = Path(file).absolute()
    if module.partition(".")[0] in _OURS or {"site-packages", "dist-packages"} & set(path.parts):
        return True
    return path.is_relative_to(Path(sys.modules["os"].__file__ or "").parent)
