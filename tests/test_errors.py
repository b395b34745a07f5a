"""Marks for options, and their spelling."""

import ast
import re
from pathlib import Path

import pytest

import motifsparse_cli
from motifsparse_cli.cli.main import commands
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


def test_nothing_below_the_commands_spells_a_flag():
    package = Path(motifsparse_cli.__file__).parent
    words = {word for each in commands.commands.values() for x in each.params for word in x.opts}
    flag = re.compile("|".join(word + r"\b" for word in words if word.startswith("--")))
    found = []
    for path in set(package.rglob("*.py")) - set(package.glob("cli/**/*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in set(nodes) - docstrings:
            if isinstance(node, ast.Constant) and flag.search(str(node.value)):
                found.append(f"{path.relative_to(package)}:{node.lineno}")
    assert not found, sorted(found)


def test_a_pattern_in_advice_is_safe_to_paste_into_a_shell():
    assert as_flag("motif", "a>b") == "--motif 'a>b'" and as_flag("motif", "a-b") == "--motif a-b"
