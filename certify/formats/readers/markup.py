"""XML as a tree that knows its line numbers. No entity is expanded, and nothing is fetched."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from certify.basics.errors import InputError
from certify.basics.wording import counted
from certify.formats.limits import MAX_NESTING, check_nesting
from certify.formats.text.decoding import Document


@dataclass(slots=True)
class Element:
    """Tags and the names of attributes are in lower case, and tags have no prefix."""

    tag: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def below(self, *tags: str) -> Iterator["Element"]:
        """Yield the elements at the end of this path of tags."""
        for child in self.children:
            if child.tag == tags[0]:
                yield from child.below(*tags[1:]) if tags[1:] else (child,)


def parse(document: Document, tag: str) -> tuple[Element, Element, list[str]]:
    """Return the root, which must have this tag; the one graph in it; and the comments."""
    name, content = document.name, document.content.lstrip()
    skipped = document.content.count("\n", 0, len(document.content) - len(content))
    parser = expat.ParserCreate()
    stack, comments = [Element("", {}, 0)], list[str]()

    def start(tag: str, attributes: dict[str, str]) -> None:
        line = parser.CurrentLineNumber + skipped
        lowered = {key.lower(): value for key, value in attributes.items()}
        stack[-1].children.append(element := Element(tag.rpartition(":")[2].lower(), lowered, line))
        stack.append(element)
        if len(stack) > MAX_NESTING:
            check_nesting(len(stack), f"{name}, line {line}")

    def characters(text: str) -> None:
        if not stack[-1].children:
            stack[-1].text += text

    def doctype(*declaration: Any) -> None:
        # Given a DTD that it has not read, Expat drops unknown entities without a word.
        if declaration[-1] or re.search(r"&(?!#|(?:amp|lt|gt|quot|apos);)", content):
            raise InputError(
                f"{name}: the file declares or uses XML entities, which are never resolved.\n"
                "Remove its DOCTYPE, and write the text of each entity in its place."
            )

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, lambda tag: stack.pop()
    parser.CharacterDataHandler, parser.CommentHandler = characters, comments.append
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        place, fault = f"{name}, line {error.lineno + skipped}", expat.ErrorString(error.code)
        raise InputError(f"{place}: the XML is damaged or cut short ({fault}).") from None
    root = stack[0].children[0]
    graphs = list(root.below("graph")) if root.tag == tag else []
    if len(graphs) != 1:
        raise InputError(f"{name}: it holds {counted(len(graphs), 'graph')} in <{tag}>, not one.")
    return root, graphs[0], comments
