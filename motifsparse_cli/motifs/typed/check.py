"""Refuses a pattern whose types a graph lacks, since a count of 0 would hide the mistake."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from motifsparse_cli.errors import InputError, advice, option
from motifsparse_cli.graph import Graph
from motifsparse_cli.graph.types import LEFT, MINUS, PLUS, RIGHT, Kinds
from motifsparse_cli.motifs.pattern import NAMED, Motif, type_text
from motifsparse_cli.words import SHOWN, quoted


def check_types(graph: Graph, motif: Motif) -> None:
    if not motif.wanted:
        return
    for noun, kinds, wanted in zip(("vertex", "edge"), graph.types, motif.wanted, strict=True):
        for name in sorted({str(name) for names in wanted for name in names or ()}):
            _check(motif, noun, name, kinds)


def misplaced_types(graph: Graph, motif: Motif) -> Iterator[str]:
    """A type that stands where it is read as something else."""
    vertices = graph.types.vertices
    names = {name for kind in vertices.kinds for name in kind.names} if vertices else set()
    bare = re.sub(r'"[^"]*"|\[.*?]', "", motif.name)
    letters = re.findall(r"(?:^|[,>-])(\w+)(?=$|[,>-])", bare) if motif.name not in NAMED else []
    for name in sorted(names):
        if name in letters and len(name) > 1:
            yield f"in the pattern, {name} is only a vertex's name; for the type, write a:{name}"
            return
        if type_text(name) != name and re.search(f"[:|]{re.escape(name)}(?!\\w)", bare):
            yield f"in the pattern, {name} is not one type; for that, write {type_text(name)}"
            return


def _check(motif: Motif, noun: str, name: str, kinds: Kinds | None) -> None:
    known = sorted({x for kind in kinds.kinds for x in kind.types}) if kinds else []
    if name in known:
        return
    if noun == "edge":
        flag = option("signed") if name in (PLUS, MINUS) else option("edge_type", "NAME")
    elif name in (LEFT, RIGHT):
        flag = "sides" + advice(f", with {option('bipartite')}")
    else:
        flag = f"{option('vertex_type', 'NAME')}, with {option('vertices')} if they are in a table"
    if not kinds or not known:
        raise InputError(f"the motif {motif.name} has {noun} types, but none are given; add {flag}")
    folded = {x.casefold(): x for x in known}
    near = [folded[x] for x in get_close_matches(name.casefold(), folded, 3, 0.5)]
    shown = ", ".join(map(type_text, near or known[:SHOWN]))
    more = ", ..." if not near and len(known) > SHOWN else ""
    hint = "" if kinds.column else f"; for other types, add {flag}"
    which = "the nearest" if near else "the graph's"
    raise InputError(f"no {noun} has the type {quoted(name)}; {which}: {shown}{more}{hint}")
