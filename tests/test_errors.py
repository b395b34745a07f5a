"""Marks for options, and their spelling."""

import pytest

from motifsparse_cli.errors import advice, as_flag, option, options, spelled


def without_threshold(name, value):
    return None if name == "threshold" else f"{name}={value}"


@pytest.mark.parametrize(
    ("message", "flags", "keywords"),
    [
        (option("require_proof"), "--require-proof", "require_proof="),
        (option("keep", 0.5), "--keep 0.5", "keep=0.5"),
        (
            options("or", "keep", "edges", "threshold"),
            "--keep, --edges or --threshold",
            "keep= or edges=",
        ),
        (options("and", "keep", "threshold"), "--keep and --threshold", "keep="),
        (options("or", "threshold"), "--threshold", "threshold"),
        ("no" + advice(f"; try {option('threshold')}"), "no; try --threshold", "no"),
        ("no" + advice(f"; try {option('keep')}"), "no; try --keep", "no; try keep="),
    ],
)
def test_a_front_names_only_the_options_that_it_has(message, flags, keywords):
    assert spelled(message, as_flag) == flags
    assert spelled(message, without_threshold) == keywords
