from itertools import combinations, permutations

from hypothesis import assume
from hypothesis import strategies as st

from motifsparse_cli.errors import InputError
from motifsparse_cli.motifs.pattern import parse_motif


@st.composite
def patterns(draw, least=2):
    size, directed = draw(st.integers(least, 6)), draw(st.booleans())
    slots = list((permutations if directed else combinations)("abcdef"[:size], 2))
    edges = draw(st.lists(st.sampled_from(slots), min_size=size - 1, max_size=9, unique=True))
    try:
        return parse_motif(",".join((">" if directed else "-").join(edge) for edge in edges))
    except InputError:
        assume(False)
