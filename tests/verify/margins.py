"""Removes each safety margin of the proofs in turn, and checks that a test then fails.

    python tests/verify/margins.py [NAME ...]

It edits a copy of the source.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
POSITIVITY, MAX_CUT = "proofs/test_positivity.py", "proofs/test_max_cut.py"
LINKS, CHECK = "proofs/test_links.py", "test_check.py"

# name: module, text, what replaces it, and the tests that should notice
MARGINS = {
    "cholesky-shift": (
        "verify/proofs/cholesky",
        "return np.finfo",
        "return 0 * np.finfo",
        POSITIVITY,
    ),
    "sparse-shift": ("verify/proofs/cholesky", "-= shift[:sparse]", "-= 0", POSITIVITY),
    "lanczos-slack": ("verify/proofs/lanczos", "> miss * width", "> 0", POSITIVITY),
    "lanczos-steps": ("verify/proofs/lanczos", "+ 1) / 2)", "- 1) / 2)", POSITIVITY),
    "lanczos-looks": ("verify/proofs/lanczos", " * len(MISSES)", "", POSITIVITY),
    "stiffness-guard": ("verify/proofs/lanczos", "= 1e16", "= 1e300", POSITIVITY),
    "stiffness-of-sets": (
        "linalg/laplacian",
        "self.factor.potentials(self.factor.whiten(self.degrees.copy()))",
        "self.degrees * self.factor.scale**2",
        POSITIVITY,
    ),
    "pair-sums": ("verify/proofs/spectral", "signed -= ROUNDING", "signed -= 0", POSITIVITY),
    "implicit-sums": ("verify/proofs/spectral", "sign * SUMMING", "0", "test_pair_free.py"),
    "pair-ratios": ("verify/proofs/spectral", "ROUNDING * abs(high)", "0", POSITIVITY),
    "epsilon-itself": ("verify/proofs/spectral", "if settling is not None", "if False", POSITIVITY),
    "exhaustive": ("verify/check", "exact.high * (1 + ROUNDING)", "exact.high", CHECK),
    "search": ("verify/check", "(SEARCH_MARGIN - 1) / 2", "0", CHECK),
    "widening": ("verify/proofs/widening", "widening.max()", "widening.max() ** 0", LINKS),
    "own-widening": ("verify/proofs/widening", "signed / hyperedges.widening", "signed", LINKS),
    "hyperedge-sums": ("verify/proofs/widening", "signed - slack", "signed", LINKS),
    "links-excess": ("verify/envelope", "widening.max()", "widening.max() ** 0", LINKS),
    "links-sums": ("verify/proofs/links/losses", "ROUNDING * (", "0 * (", LINKS),
    "links-too-large": ("verify/proofs/links/losses", "4 / others)", "4 / others / 2)", LINKS),
    "max-cut-factor": ("verify/proofs/links/max_cut", "* size * SINGLE", "* 0", MAX_CUT),
    "max-cut-sums": ("verify/proofs/links/max_cut", "size**2 * DOUBLE", "0.0", MAX_CUT),
    "polygon": ("verify/proofs/links/four_cycles", "4) * DOUBLE", "4) * 0", MAX_CUT),
}


def is_noticed(copy, module, text, replacement, tests):
    path = copy / "motifsparse_cli" / f"{module}.py"
    source = path.read_text()
    assert source.count(text) == 1, f"{module} no longer has {text!r} once"
    path.write_text(source.replace(text, replacement))
    failure = first_failure(copy, tests)
    path.write_text(source)
    return failure


def first_failure(copy, tests):
    command = [sys.executable, "-m", "pytest", "-qx", f"tests/verify/{tests}"]
    environment = os.environ | {"PYTHONPATH": str(copy)}
    ran = subprocess.run(command, cwd=copy, env=environment, capture_output=True, text=True)
    failures = [line for line in ran.stdout.splitlines() if line.startswith("FAILED")]
    return failures[0].split("::")[1].split(" - ")[0] if failures else None


def main():
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for part in "motifsparse_cli", "tests":
            shutil.copytree(ROOT / part, copy / part)
        shutil.copy(ROOT / "pyproject.toml", copy)
        names = sys.argv[1:] or MARGINS
        for tests in {MARGINS[name][-1] for name in names}:
            if test := first_failure(copy, tests):
                sys.exit(f"{test} fails with every margin in place")
        for name in names:
            test = is_noticed(copy, *MARGINS[name])
            print(f"{name}: {test or 'NO TEST FAILS'}", flush=True)
            missed += not test
    sys.exit(missed > 0)


if __name__ == "__main__":
    main()
