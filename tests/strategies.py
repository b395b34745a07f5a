from itertools import combinations, permutations

from hypothesis import assume
from hypothesis import strategies as st

from motifsparse_cli.errors import InputError
from motifsparse_cli.motifs.pattern import NAMED, parse_motif


@st.composite
def patterns(draw, least=2):
    size, directed = draw(st.integers(least, 6)), draw(st.booleans())
    slots = list((permutations if directed else combinations)("abcdef"[:size], 2))
    edges = draw(st.lists(st.sampled_from(slots), min_size=size - 1, max_size=9, unique=True))
    try:
        return parse_motif(",".join((">" if directed else "-").join(edge) for edge in edges))
    except InputError:
        assume(False)


@st.composite
def typed_patterns(draw):
    """Of up to five vertices, with the types of brute.with_types."""
    name = draw(st.sampled_from([x for x in NAMED if x != "clique5"]))
    shape = parse_motif(name) if draw(st.booleans()) else draw(patterns())
    assume(shape.size < 6)
    of_vertices = draw(st.sampled_from([[""], [":X"], [":X", ":Y"], ["", "", ":X", ":Y", ":X|Z"]]))
    of_edges = draw(st.sampled_from([[""], ["[+]"], ["[+]", "[-]"], ["", "", "[+]", "[-]"]]))
    ends = ["abcde"[a] + draw(st.sampled_from(of_vertices)) for a in range(shape.size)]
    sign = ">" if shape.directed else "-"
    parts = (ends[a] + sign + draw(st.sampled_from(of_edges)) + ends[b] for a, b in shape.edges)
    motif = parse_motif(",".join(parts))
    assume(motif.wanted)
    return motif
