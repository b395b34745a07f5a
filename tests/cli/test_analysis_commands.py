import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import scipy.stats

from motifsparse_cli.analysis.census import PATTERNS


def test_a_pattern_never_drawn_is_not_called_absent(cli, tmp_path):
    grid = [(i, i + step) for i in range(40_000) for step in (1, 21)]
    edges = [*grid, *combinations(range(-4, 0), 2)]
    (tmp_path / "g").write_text("".join(f"{a} {b}\n" for a, b in edges))
    name, count, low, high = cli("census", "g", "--samples", 5).rows[-1]
    assert (name, count, low) == ("clique4", "0", "0") and int(high) >= 1
    assert "18,445 plain" in cli("census", "g", "--epsilon", 0.01, "--delta", 0.05).err
    assert cli("census", "g", "--epsilon", 1e-200).code == 3


def test_a_star_has_no_paths_to_sample(cli, tmp_path):
    (tmp_path / "g").write_text("".join(f"hub {i}\n" for i in range(5)))
    assert [row[1:] for row in cli("census", "g").rows] == [["10"] * 3] + [["0"] * 3] * 5


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("email-Eu-core.txt", [25_470_341, 31_882_487, 14_997_942, 906_403, 2_470_220, 423_750]),
        ("school.txt", [3_167_498, 9_407_396, 7_499_261, 760_419, 2_529_980, 693_906]),
    ],
)
def test_public_counts(cli, data, name, counts):
    assert cli("census", data / name, "--exact").rows == [
        [p, str(c)] for p, c in zip(PATTERNS, counts, strict=True)
    ]
    assert [int(row[1]) for row in cli("census", data / name).rows] == pytest.approx(
        counts, rel=0.01
    )


def test_contrast_with_known_communities(cli, samples):
    graph = samples / "communities.txt"
    Path("truth").write_text(
        "who,group\n" + "".join(f"{g}{i},{g}\n" for g in "abc" for i in range(100))
    )
    ran = cli("weigh", graph, "--measure", "jaccard", "--truth", "truth", "--report", "r.json")
    rows = [(u[0] == v[0], float(x)) for u, v, x in ran.rows if "d" not in u + v]
    inside, across = ([x for same, x in rows if same == wanted] for wanted in (True, False))
    ours = json.loads(Path("r.json").read_text())["truth"]
    assert ours["jaccard"]["inside"] == pytest.approx(
        {"edges": len(inside), "mean": np.mean(inside), "deviation": np.std(inside, ddof=1)}
    )
    assert ours["jaccard"]["welch_t"] == pytest.approx(
        scipy.stats.ttest_ind(inside, across, equal_var=False)[0]
    )
    assert len(ours) == 4 and "Welch" in ran.err
    Path("truth").write_text("a0 x\na0 y\n")
    assert "line 2" in cli("weigh", graph, "--truth", "truth").err
