"""Sphinx's settings for the API reference, which `make docs` builds from the docstrings."""

import re
from typing import Any

project = "sparsecert"
extensions = ["sphinx.ext.autodoc"]
default_role = "literal"
autodoc_default_options = {"members": True, "member-order": "bysource"}
maximum_signature_line_length = 88
html_show_copyright = False
html_show_sourcelink = False
html_sidebars = {"**": ["localtoc.html", "searchfield.html"]}
html_theme_options = {"page_width": "1200px", "sidebar_width": "300px"}
toc_object_entries_show_parents = "hide"


def as_rest(app: Any, what: str, name: str, thing: Any, options: Any, lines: list[str]) -> None:
    """Docstrings are written for `help()`: an indented block is literal, and |x| is a size."""
    paragraphs = []
    for paragraph in "\n".join(lines).split("\n\n"):
        if paragraph.startswith(" "):
            paragraph = f"::\n\n{paragraph}"
        elif not paragraph.startswith(">>>"):
            paragraph = re.sub(r"(`[^`]*`)|\|", lambda found: found[1] or r"\|", paragraph)
        paragraphs.append(paragraph)
    lines[:] = "\n\n".join(paragraphs).split("\n")


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", as_rest)
