"""Whatever a program could call in the last release, it can still call in the same way."""

import json
from pathlib import Path

from tests import surface

RELEASED = json.loads((Path(__file__).parent / "data" / "surface.json").read_text())
FLAGS = {key: x for key, x in RELEASED.items() if key.startswith("sparsecert")}
NAMES = {key: x for key, x in RELEASED.items() if key not in FLAGS}


def takes_the_same_calls(old, new):
    positional = [p for p in old if p[1].startswith("POSITIONAL")]
    kept = {p[0]: p for p in new}
    added = [p for p in new if p[0] not in {q[0] for q in old}]
    return (
        [p[0] for p in new[: len(positional)]] == [p[0] for p in positional]
        and all(kept.get(p[0], [])[: len(p)] == p for p in old)
        and all(len(p) == 3 or p[1].startswith("VAR") for p in added)
    )


def takes_the_same_words(old, new):
    return not old or (
        (old["values"], old["repeats"]) == (new["values"], new["repeats"])
        and old["required"] >= new["required"]
        and (not new["choices"] or set() < set(old["choices"]) <= set(new["choices"]))
        and (not old["default"] or old["default"] == new["default"])
    )


def test_every_released_name_takes_the_same_calls():
    now = surface.names()
    assert NAMES.keys() - now.keys() == set()
    assert [name for name, old in NAMES.items() if not takes_the_same_calls(old, now[name])] == []


def test_every_released_command_takes_the_same_flags():
    now = surface.flags()
    assert FLAGS.keys() - now.keys() == set()
    assert [flag for flag, old in FLAGS.items() if not takes_the_same_words(old, now[flag])] == []
    added = {flag: x for flag, x in now.items() if flag.rpartition(" ")[0] in FLAGS and x}
    assert [flag for flag in added.keys() - FLAGS.keys() if added[flag]["required"]] == []


def test_the_comparison_notices_a_break():
    old = surface.parameters(lambda g, h=1, *, eps=None: None)
    grown = surface.parameters(lambda g, h=1, k=2, *, risk=0, eps=None: None)
    assert takes_the_same_calls(old, grown)
    for broken in (
        lambda h, g=1, *, eps=None: None,
        lambda g, h=2, *, eps=None: None,
        lambda g, h=1: None,
        lambda g, h=1, *, eps=None, risk: None,
    ):
        assert not takes_the_same_calls(old, surface.parameters(broken))
