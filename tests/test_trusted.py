"""docs/trusted.md names the kernel and all that it imports, and no other code does its work."""

import ast
import re
from pathlib import Path

import grimp

from tests.test_layout import private_attributes

ROOT = Path(__file__).parents[1]
KERNEL = ROOT / "certify" / "proof" / "kernel"
PAGE = (ROOT / "docs" / "trusted.md").read_text("utf-8")
LISTED = set(re.findall(r"^\| `([\w/]+\.py)` \|", PAGE.partition("## Libraries")[0], re.M))

# A rule takes these on trust, so only the kernel may build them.
BELIEVED = {"Pencil", "Enclosure", "Excess", "Brackets", "Witness", "SignedBounds"}


def test_the_page_lists_the_kernel_and_its_imports():
    graph = grimp.build_graph("certify", "reference", cache_dir=None)
    kernel = graph.find_descendants("certify.proof.kernel")
    direct = set().union(*map(graph.find_modules_directly_imported_by, kernel))
    every = graph.find_upstream_modules("certify.proof.kernel", as_package=True)
    imported = (direct | {name for name in every if name.startswith("certify")}) - kernel
    files = {path.relative_to(KERNEL).as_posix() for path in KERNEL.rglob("[!_]*.py")}
    assert files | {name.replace(".", "/") + ".py" for name in imported} == LISTED


def test_only_the_kernel_makes_or_changes_what_is_proved():
    private = {name for name, own in private_attributes("certify/proof/kernel") if not own}
    assert {"_at_most", "_at_least", "_trust"} <= private
    private |= {"_keep", "_known", "_attempts", "_passed", "_checksum", "__setattr__"}
    found = []
    for path in sorted(set((ROOT / "certify").rglob("*.py")) - set(KERNEL.rglob("*.py"))):
        text = path.read_text("utf-8")
        for node in ast.walk(ast.parse(text)) if "certify.proof" in text else ():
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) != "self":
                found += [f"{path.name}: {node.attr}"] * (node.attr in private)
            elif isinstance(node, ast.Call):
                name = getattr(node.func, "id", getattr(node.func, "attr", None))
                found += [f"{path.name}: {name}"] * (name in BELIEVED)
    assert found == []
