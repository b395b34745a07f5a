"""Refuses a pattern whose types a graph lacks, since a count of 0 would hide the mistake."""

from difflib import get_close_matches

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.graph import Graph
from motifsparse_cli.graph.types import LEFT, MINUS, PLUS, RIGHT, Kinds
from motifsparse_cli.motifs.pattern import Motif, type_text
from motifsparse_cli.words import SHOWN, quoted


def check_types(graph: Graph, motif: Motif) -> None:
    if not motif.wanted:
        return
    for noun, kinds, wanted in zip(("vertex", "edge"), graph.types, motif.wanted, strict=True):
        for name in sorted({str(name) for names in wanted for name in names or ()}):
            _check(motif, noun, name, kinds)


def _check(motif: Motif, noun: str, name: str, kinds: Kinds | None) -> None:
    known = sorted({x for kind in kinds.kinds for x in kind.types}) if kinds else []
    if name in known:
        return
    if noun == "edge":
        flag = option("signed") if name in (PLUS, MINUS) else option("edge_type", "NAME")
    elif name in (LEFT, RIGHT):
        flag = option("bipartite")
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
