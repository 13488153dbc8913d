"""Which part of a file is the graph: a file in an archive, a sheet, a variable or a line."""

import re
from collections.abc import Collection, Iterable

from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.remarks import Remark
from certify.basics.wording import listed
from certify.formats.options import SharedFlagError


def chosen_member(
    members: Collection[str], candidates: Collection[str], wanted: str | None, noun: str, name: str
) -> str:
    """Return the member that is wanted, or else the only one that could be a graph."""
    found = candidates if wanted is None else named(members, wanted)
    if len(found) == 1:
        return next(iter(found))
    if found:
        raise SharedFlagError(
            f"{name}: it is not clear which {noun} is the graph: {_listed(found)}.\n"
            "Pass --member NAME.",
            "member",
        )
    among = f" among {_listed(members)}" if members else ""
    if wanted is None:
        raise InputError(f"{name}: there is no {noun} that holds a graph{among}.")
    raise SharedFlagError(f"{name}: there is no {noun} {listed([wanted])}{among}.", "member")


def named(members: Collection[str], wanted: str) -> list[str]:
    """Return the member of this name, or else those that end in it, in any letter case."""
    if wanted in members:
        return [wanted]
    ending = re.compile(rf"(?i)(?:^|[/.]){re.escape(wanted)}\Z")  # of a path, or a struct's field
    return list(filter(ending.search, members))


def member_notes(members: Iterable[str], used: Collection[str], noun: str) -> tuple[Remark, ...]:
    """Say what was read and what was not, if there was a choice."""
    unread = [member for member in members if member not in used]
    note = f"The graph is the {noun} {_listed(used, ' with ')}; {_listed(unread)} went unread."
    return (Remark("members-unread", note),) if unread else ()


def _listed(members: Iterable[str], joint: str = ", ") -> str:
    """List names with their ends whole, since the end is what `--member` needs."""
    names = [f'"{printable(member[-100:])}"' for member in members]
    return joint.join(names[:12]) + (f" and {len(names) - 12:,} more" if len(names) > 12 else "")
