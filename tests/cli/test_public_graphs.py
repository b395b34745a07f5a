"""Counts computed with igraph, and real graphs end to end. Needs MOTIFSPARSE_DATA."""

import pytest

CENSUS = ("star4", "path4", "paw", "cycle4", "diamond", "clique4")
COUNTS = [
    ("email-Eu-core.txt", "", {"edge": 16_064, "triangle": 105_461, "wedge": 1_183_216}),
    ("facebook.txt", "", {"edge": 88_234, "triangle": 1_612_010, "wedge": 9_314_849}),
    ("ca-HepPh.txt", "", {"edge": 118_489, "triangle": 3_358_499, "wedge": 15_278_011}),
    ("mit8.txt", "", {"edge": 251_252, "triangle": 2_370_587, "wedge": 39_446_570}),
    ("school.txt", "", {"edge": 8_317, "triangle": 103_760, "wedge": 648_784}),
    ("congress.txt", "", {"edge": 424_932, "triangle": 56_990_405}),
    (
        "email-Eu-core.txt",
        "--induced",
        dict(
            zip(
                CENSUS,
                (25_470_341, 31_882_487, 14_997_942, 906_403, 2_470_220, 423_750),
                strict=True,
            )
        ),
    ),
    (
        "school.txt",
        "--induced",
        dict(
            zip(CENSUS, (3_167_498, 9_407_396, 7_499_261, 760_419, 2_529_980, 693_906), strict=True)
        ),
    ),
    ("celegans-frontal.txt", "", {"a>b": 764, "ffl": 897, "cycle3": 85, "bifan": 2_040}),
    ("celegans-frontal.txt", "--induced", {"ffl": 394, "cycle3": 6, "bifan": 541}),
    ("foodweb-baydry.konect", "", {"a>b": 2_137, "ffl": 8_971, "cycle3": 353, "bifan": 164_412}),
    ("foodweb-baydry.konect", "--induced", {"ffl": 8_186, "cycle3": 70, "bifan": 76_317}),
]


@pytest.mark.parametrize(("name", "flag", "counts"), COUNTS)
def test_counts(cli, data, name, flag, counts):
    found = {
        motif: int(cli("enumerate", data / name, "--count", "--motif", motif, *flag.split()).out)
        for motif in counts
    }
    assert found == counts


@pytest.mark.parametrize(
    ("name", "motif", "most"),
    [
        ("email-Eu-core.txt", "triangle", 5_600),
        ("school.txt", "triangle", 1_100),
        ("foodweb-baydry.konect", "ffl", 400),
    ],
)
def test_sparsifiers_are_small_and_proved(cli, data, name, motif, most):
    flags = ("--motif", motif, "--epsilon", 0.3)
    assert cli("sparsify", data / name, *flags, "-o", "small.tsv").code == 0
    assert len(cli("weigh", "small.tsv", "--motif", motif).rows) <= most
    assert cli("verify-cuts", data / name, "small.tsv", *flags, "--require-proof").code == 0


@pytest.mark.parametrize("pipeline", ["enumeration", "matmul"])
def test_counts_with_types_and_signs(cli, data, pipeline):
    def count(name, motif, *flags):
        ran = cli(
            "enumerate", data / name, "--count", "--pipeline", pipeline, "--motif", motif, *flags
        )
        return int(ran.out)

    cells = "--vertices", data / "larva-cells.csv", "--vertex-type", "celltype"
    assert count("larva.txt", "a:MBIN>b:KC,b>c:MBON,a>c", *cells) == 5_034
    assert count("larva.txt", "a:KC>b:KC,b>c:MBON,a>c", *cells) == 110_206
    assert count("larva.txt", "a:KC>c:MBON,a>d:MBON,b:KC>c,b>d", *cells) == 837_192
    assert count("bitcoin-otc.csv", "a>[+]b,b>[+]c,a>[+]c", "--signed") == 103_194
    ran = cli("census", data / "bitcoin-otc.csv", "--signed", "--pipeline", pipeline)
    assert dict(ran.rows) == {"+++": "23365", "++-": "3875", "+--": "5378", "---": "326"}
    assert "58 of those cancelled" in ran.err
