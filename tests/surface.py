"""The public surface as JSON. To pin a release, run this file into tests/data/surface.json."""

import dataclasses
import inspect
import json
import sys
from importlib import import_module

import click

from certify.cli.group import sparsecert

PACKAGES = ["reference", "certify", "certify.audit", "certify.claims", "certify.testing"]


def parameters(function):
    """Return [name, kind] for each parameter, and then its default if it has one."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # an exception with the built-in constructor
        return []
    return [[p.name, p.kind.name, *[repr(p.default)] * (p.default is not p.empty)] for p in found]


def members(kind):
    """Return a class's fields, properties, methods and operators. Only methods have parameters."""
    found = {}
    for base in reversed(kind.__mro__):
        if base.__module__.partition(".")[0] in PACKAGES:
            for name in vars(base):
                routine = inspect.isroutine(member := getattr(kind, name, None))
                if name.endswith("__") and routine and name != "__annotate_func__":
                    found[name] = []
                elif not name.startswith("_"):
                    has_code = inspect.isfunction(member) or inspect.ismethod(member)
                    found[name] = parameters(member) if has_code else []
    if dataclasses.is_dataclass(kind):
        found |= {f.name: [] for f in dataclasses.fields(kind) if not f.name.startswith("_")}
    return found


def names():
    found = {}
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}.{name}"
            found[path] = parameters(value)
            if inspect.isclass(value):
                found |= {f"{path}.{member}": x for member, x in members(value).items()}
    return found


def flags(command=sparsecert, path="sparsecert"):
    """Return each command's flags by name and its arguments by position."""
    found, context = {path: {}}, click.Context(command)
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    for p in command.params:
        for name in [f"#{arguments.index(p)}"] if p in arguments else p.opts + p.secondary_opts:
            found[f"{path} {name}"] = {
                "values": 0 if getattr(p, "is_flag", False) else p.nargs,
                "repeats": p.multiple,
                "required": p.required,
                "choices": list(getattr(p.type, "choices", [])),
                "default": p.default if isinstance(p.default, str | int | float) else None,
            }
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            found |= flags(command.get_command(context, name), f"{path} {name}")
    return found


if __name__ == "__main__":
    rows = (f"{json.dumps(key)}: {json.dumps(x)}" for key, x in (names() | flags()).items())
    sys.stdout.write("{\n" + ",\n".join(rows) + "\n}\n")
