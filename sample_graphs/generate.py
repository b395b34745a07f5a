"""The recipe for the samples: python sample_graphs/generate.py [FOLDER]

It uses random.random alone, whose sequence Python keeps the same in every version.
"""

import sys
from itertools import combinations, permutations
from pathlib import Path
from random import Random


def communities() -> list[str]:
    """Four dense groups of different sizes. Weights count contacts, and some people have more."""
    draw = Random(1).random
    groups = zip("abcd", (100, 70, 50, 30), strict=True)
    people = [(f"{group}{i}", 0.3 + 2 * draw() ** 2) for group, size in groups for i in range(size)]
    lines = []
    for (one, busy), (other, busy_too) in combinations(people, 2):
        chance, scale = (0.9, 10) if one[0] == other[0] else (0.3, 2)
        if draw() < chance:
            lines.append(f"{one} {other} {1 + int(scale * busy * busy_too * draw() ** 3)}")
    return lines


def directed() -> list[str]:
    """A hierarchy with a little feedback: rich in feed-forward loops."""
    draw = Random(2).random
    return [
        f"g{a} g{b}" for a, b in permutations(range(120), 2) if draw() < (0.5 if a < b else 0.04)
    ]


def groups() -> list[str]:
    """A hypergraph: meetings of two to five people, mostly within one of four teams."""
    draw, lines = Random(3).random, []
    for _ in range(3000):
        team, size = int(4 * draw()), 2 + int(4 * draw() ** 2)
        teams = [team if draw() < 0.9 else int(4 * draw()) for _ in range(size)]
        people = dict.fromkeys(f"{'abcd'[own]}{int(20 * draw() ** 1.5)}" for own in teams)
        lines += [",".join(people)] * (len(people) > 1)
    return lines


CELLS = [
    (f"{kind[0]}{i}", kind)
    for kind, count in {"sensor": 40, "relay": 60, "inhibitor": 20, "motor": 20}.items()
    for i in range(count)
]


def cells() -> list[str]:
    """The types of the vertices in `circuit`."""
    return ["id type", *map(" ".join, CELLS)]


def circuit() -> list[str]:
    """Arcs run mostly from sensors, through the middle, to motors. An inhibitor's are negative."""
    draw = Random(4).random
    layer = {"sensor": 0, "relay": 1, "inhibitor": 1, "motor": 2}
    chances = {1: 0.5, 2: 0.4, 0: 0.1}
    lines = []
    for (one, kind), (other, other_kind) in permutations(CELLS, 2):
        if draw() < chances.get(layer[other_kind] - layer[kind], 0.01):
            lines.append(f"{one} {other} {'-' * (kind == 'inhibitor')}{1 + int(6 * draw() ** 2)}")
    return lines


def tiny() -> list[str]:
    """Small enough to check by eye: four triangles in a clique, one beside it, and a loose end."""
    clique = [f"{a} {b} 1" for a, b in combinations(("ash", "birch", "cedar", "elm"), 2)]
    return [*clique, "elm fir 2", "elm oak 3", "fir oak 0.5", "oak yew 4"]


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for sample in (cells, circuit, communities, directed, groups, tiny):
        (folder / f"{sample.__name__}.txt").write_text("\n".join(sample()) + "\n")
