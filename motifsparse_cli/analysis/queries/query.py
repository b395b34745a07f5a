"""One question, from the vertices that a user names."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.runtime import Ints, Mask
from motifsparse_cli.words import quoted

ROLES = ("from", "to", "around")


class Mention(NamedTuple):
    role: str
    vertex: Any  # as the user calls it
    place: str = ""  # where, for a message


@dataclass(frozen=True, eq=False)
class Query:
    name: Hashable
    vertices: dict[str, Ints] = field(default_factory=dict)  # by role
    error: str | None = None  # why it has no answer
    note: str | None = None

    @classmethod
    def of(
        cls, name: Hashable, mentions: Iterable[Mention], number: Callable[[Any], int]
    ) -> "Query":
        """`number` raises InputError for what is no vertex."""
        roles: dict[int, str] = {}
        for role, vertex, place in mentions:
            try:
                earlier = roles.setdefault(number(vertex), role)
            except InputError as error:
                return cls(name, error=f"{place}{error}")
            if {earlier, role} == {"from", "to"}:
                return cls(name, error=f"{place}{quoted(str(vertex))} is on both sides of the cut")
            if earlier != role:
                return cls(name, error=_MIXED)
        if set(roles.values()) not in ({"around"}, {"from", "to"}):
            return cls(name, error=_MIXED)
        by_role = {role: [x for x in sorted(roles) if roles[x] == role] for role in ROLES}
        return cls(name, {role: np.array(own, np.int32) for role, own in by_role.items() if own})

    @property
    def is_local(self) -> bool:
        return "around" in self.vertices

    def checked(self, is_used: Mask, labels: Sequence[str], noun: str) -> "Query":
        """A vertex in no instance weighs on no cut, so each role needs some other."""
        note = None
        for vertices in self.vertices.values():
            idle = vertices[~is_used[vertices]]
            if not len(idle):
                continue
            more = f" and {len(idle) - 1:,} more are" if len(idle) > 1 else " is"
            note = f"{quoted(labels[idle[0]])}{more} in no {noun}"
            if len(idle) == len(vertices):
                return replace(self, error=note)
        return replace(self, note=note)


_MIXED = "a question has vertices either for both `from` and `to`, or only for `around`"
