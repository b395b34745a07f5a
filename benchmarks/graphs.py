"""The benchmarks' graphs: generated ones, and public ones from MOTIFSPARSE_DATA."""

import os
from itertools import combinations
from pathlib import Path

import numpy as np
from harness import WORK
from scipy.spatial import KDTree


def graph_path(name: str) -> Path | None:
    """A generated graph, or a public one from MOTIFSPARSE_DATA; None if that is not set."""
    if name in GENERATED:
        path = WORK / f"{name}.txt"
        if not path.exists():
            np.savetxt(partial := path.with_suffix(".part"), GENERATED[name](), fmt="%d")
            partial.rename(path)
        return path
    folder = os.environ.get("MOTIFSPARSE_DATA")
    return next(Path(folder).glob(f"{name}.*")) if folder else None


def overlap(n: int = 100_000, size: int = 40, m: int = 1_000_000) -> np.ndarray:
    """Two overlapping partitions into groups, with each edge inside a group of one of them."""
    rng = np.random.default_rng(0)
    u = rng.integers(n, size=2 * m)
    sizes = np.where(rng.random(2 * m) < 0.8, size, size // 4)
    edges = np.column_stack([u, u // sizes * sizes + rng.integers(sizes)])
    edges[sizes < size] = rng.permutation(n)[edges[sizes < size]]
    edges = np.unique(np.sort(edges[edges[:, 0] != edges[:, 1]]), axis=0)
    return rng.permutation(edges)[:m]


def blocks(n: int = 4000, size: int = 200) -> np.ndarray:
    """A stochastic block model, whose blocks are joined by few and light triangles."""
    rng, group = np.random.default_rng(0), np.arange(n) // size
    chance = np.where(group == group[:, None], 0.4, 0.003)
    return np.argwhere(np.triu(rng.random((n, n)) < chance, 1))


def rmat(scale: int = 18, per_vertex: int = 16) -> np.ndarray:
    """Graph500's R-MAT rows, with their loops and repeats."""
    rng, rows = np.random.default_rng(0), per_vertex << scale
    edges = np.zeros((rows, 2), np.int64)
    for _ in range(scale):
        quadrant = rng.choice(4, rows, p=[0.57, 0.19, 0.19, 0.05])
        edges = 2 * edges + np.column_stack([quadrant >> 1, quadrant & 1])
    return edges


def dense(n: int, density: float = 0.5) -> np.ndarray:
    """Four groups, whose own pairs are joined more often than the others."""
    rng, group = np.random.default_rng(0), np.arange(n) % 4
    chance = np.where(group == group[:, None], 1.6, 0.8) * density
    return np.argwhere(np.triu(rng.random((n, n)) < chance, 1))


def geometric(n: int = 8000, degree: int = 30) -> np.ndarray:
    """Points in a square, joined where they lie close."""
    points = np.random.default_rng(0).random((n, 2))
    return KDTree(points).query_pairs((degree / n / np.pi) ** 0.5, output_type="ndarray")


def teams(n: int = 20_000, count: int = 15_000) -> np.ndarray:
    """Cliques of 2 to 40 members, mostly small, among people who are unequally busy."""
    rng = np.random.default_rng(0)
    busy = rng.lognormal(0, 1.2, n)
    edges = []
    for size in np.minimum(1 + rng.zipf(2, count), 40):
        near = (rng.integers(n) + np.arange(100)) % n
        members = rng.choice(near, size, replace=False, p=busy[near] / busy[near].sum())
        edges += combinations(members.tolist(), 2)
    return np.unique(np.sort(edges), axis=0)


def small_world(n: int = 5000, reach: int = 20, moved: float = 0.2) -> np.ndarray:
    """Watts and Strogatz's ring, with a share of the edges' ends moved at random."""
    rng = np.random.default_rng(0)
    u = np.arange(n).repeat(reach)
    v = (u + np.tile(np.arange(1, reach + 1), n)) % n
    v = np.where(rng.random(len(u)) < moved, rng.integers(n, size=len(u)), v)
    return np.column_stack([u, v])


def visits(m: int) -> np.ndarray:
    """People and places, each of unequal popularity. Most visits are to places near home."""
    rng, people, places = np.random.default_rng(0), m // 27, m // 20
    busy = rng.lognormal(0, 0.8, people)
    popular = np.cumsum(rng.lognormal(0, 1.2, places))
    person = rng.choice(people, 2 * m, p=busy / busy.sum())
    reach = np.where(rng.random(2 * m) < 0.8, 300 / places, 1)
    where = (person / people + reach * rng.normal(size=2 * m)) % 1
    edges = np.column_stack([person, people + popular.searchsorted(where * popular[-1])])
    return rng.permutation(np.unique(edges, axis=0))[:m]


def hyperedges(count: int, n: int = 1000, groups: int = 10) -> Path:
    """Of two to six vertices, each from the hyperedge's own group with probability 0.7."""
    path, rng, size = WORK / f"hyperedges{count}.txt", np.random.default_rng(0), n // groups
    if not path.exists():
        with (partial := path.with_suffix(".part")).open("w") as file:
            for _ in range(count // 100_000):
                own = rng.integers(groups, size=(100_000, 1)) * size
                rows = rng.integers(n, size=(len(own), 6))
                rows = np.where(rng.random(rows.shape) < 0.7, own + rows % size, rows).tolist()
                for row, length in zip(rows, rng.integers(2, 7, len(own)).tolist(), strict=True):
                    file.write(",".join(map(str, row[:length])) + "\n")
        partial.rename(path)
    return path


def heavy_tailed(n: int, count: int = 4600, largest: int = 325) -> Path:
    """Hyperedges of log-normal sizes, about 29 on average, on n vertices of unequal popularity."""
    path, rng = WORK / f"heavy-tailed{n}.txt", np.random.default_rng(0)
    if not path.exists():
        popularity = rng.lognormal(0, 1, n)
        sizes = np.clip(rng.lognormal(2.85, 1.08, count), 2, largest).astype(int)
        rows = (rng.choice(n, x, replace=False, p=popularity / popularity.sum()) for x in sizes)
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


GENERATED = {
    "K500": lambda: np.array(list(combinations(range(500), 2))),
    "blocks": blocks,
    "geometric": geometric,
    "teams": teams,
    "small-world": small_world,
    "overlap1M": overlap,
    "overlap10M": lambda: overlap(1_000_000, m=10_000_000),
    "visits80k": lambda: visits(80_000),
    "visits800k": lambda: visits(800_000),
    "rmat8": lambda: rmat(8, 8),
    "rmat14": lambda: rmat(14),
    "rmat16": lambda: rmat(16),
    "rmat18": rmat,
    "dense1600": lambda: dense(1600),
    "dense5000": lambda: dense(5000),
}
