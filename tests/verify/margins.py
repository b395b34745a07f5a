"""Removes each safety margin of the proofs in turn, and checks that a test then fails.

    python tests/verify/margins.py [NAME ...]

It edits a copy of the source.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[2]
COPIES = 2

# name: module, text, what replaces it, and the test in tests/verify that should notice
MARGINS = {
    "cholesky-shift": (
        "verify/proofs/cholesky",
        "return np.finfo",
        "return 0 * np.finfo",
        "cholesky_rejects_every_barely_indefinite_matrix",
    ),
    "sparse-shift": (
        "verify/proofs/cholesky",
        "-= shift[:sparse]",
        "-= 0",
        "cholesky_rejects_every_barely_indefinite_matrix",
    ),
    "lanczos-slack": (
        "verify/proofs/lanczos",
        "> miss * width",
        "> 0",
        "lanczos_takes_the_steps_that_the_theorem_needs",
    ),
    "lanczos-steps": (
        "verify/proofs/lanczos",
        "+ 1) / 2)",
        "- 1) / 2)",
        "lanczos_takes_the_steps_that_the_theorem_needs",
    ),
    "lanczos-looks": (
        "verify/proofs/lanczos",
        " * len(MISSES)",
        "",
        "lanczos_takes_the_steps_that_the_theorem_needs",
    ),
    "stiffness-guard": (
        "verify/proofs/lanczos",
        "= 1e16",
        "= 1e300",
        "chance_is_not_trusted_on_a_stiff_graph",
    ),
    "stiffness-of-sets": (
        "linalg/laplacian",
        "self.factor.potentials(self.factor.whiten(self.degrees.copy()))",
        "self.degrees * self.factor.scale**2",
        "stiffness_sees_a_weakly_attached_set_in_any_order_of_elimination",
    ),
    "pair-sums": (
        "verify/proofs/spectral",
        "signed -= ROUNDING",
        "signed -= 0",
        "a_proof_leaves_room_for_the_rounding_of_sums",
    ),
    "implicit-sums": (
        "verify/proofs/spectral",
        "sign * SUMMING",
        "0",
        "a_proof_leaves_room_for_the_rounding_of_products",
    ),
    "pair-ratios": (
        "verify/proofs/spectral",
        "ROUNDING * abs(high)",
        "0",
        "extreme_ratios_leave_room_for_the_rounding_of_sums",
    ),
    "epsilon-itself": (
        "verify/proofs/spectral",
        "if settling is not None",
        "if False",
        "a_proof_leaves_room_for_the_rounding_of_sums",
    ),
    "exhaustive": (
        "verify/check",
        "exact.high * (1 + ROUNDING)",
        "exact.high",
        "found_and_bound_enclose_the_truth",
    ),
    "search": (
        "verify/check",
        "(SEARCH_MARGIN - 1) / 2",
        "0",
        "an_estimate_leaves_room_for_another_search",
    ),
    "widening": (
        "verify/proofs/widening",
        "widening.max()",
        "widening.max() ** 0",
        "a_cut_that_the_pair_graph_cannot_see_is_within_the_bound",
    ),
    "own-widening": (
        "verify/proofs/widening",
        "signed / hyperedges.widening",
        "signed",
        "a_cut_that_the_pair_graph_cannot_see_is_within_the_bound",
    ),
    "hyperedge-sums": (
        "verify/proofs/widening",
        "signed - slack",
        "signed",
        "widening_one_by_one_leaves_room_for_the_rounding_of_sums",
    ),
    "links-excess": (
        "verify/envelope",
        "widening.max()",
        "widening.max() ** 0",
        "links_at_too_tight_a_ratio_are_widened",
    ),
    "links-sums": (
        "verify/proofs/links/losses",
        "ROUNDING * (",
        "0 * (",
        "the_pair_graph_less_its_losses_is_below_every_cut",
    ),
    "links-too-large": (
        "verify/proofs/links/losses",
        "4 / others)",
        "4 / others / 2)",
        "a_link_that_is_too_large_to_build_may_take_more_than_its_share",
    ),
    "max-cut-factor": (
        "verify/proofs/links/max_cut",
        "* size * SINGLE",
        "* 0",
        "the_bound_covers_the_factor_s_own_error_and_is_near_the_eigenvalue_s",
    ),
    "max-cut-sums": (
        "verify/proofs/links/max_cut",
        "size**2 * DOUBLE",
        "0.0",
        "a_bound_that_is_tight_holds_in_exact_fractions",
    ),
    "polygon": (
        "verify/proofs/links/four_cycles",
        "4) * DOUBLE",
        "4) * 0",
        "a_diagonal_s_link_is_bounded_in_exact_fractions",
    ),
}


def is_noticed(copy, module, text, replacement, test):
    path = copy / "motifsparse_cli" / f"{module}.py"
    source = path.read_text()
    assert source.count(text) == 1, f"{module} no longer has {text!r} once"
    path.write_text(source.replace(text, replacement))
    code = run(copy, [test])
    path.write_text(source)
    return code == 1


def run(copy, tests):
    """Pytest's exit code, which is 1 if a test fails."""
    command = [sys.executable, "-m", "pytest", "-qx", *map(place_of, tests)]
    environment = os.environ | {"PYTHONPATH": str(copy)}
    return subprocess.run(command, cwd=copy, env=environment, capture_output=True).returncode


def place_of(test):
    files = (ROOT / "tests/verify").rglob("test_*.py")
    (path,) = (x for x in files if f"def test_{test}(" in x.read_text())
    return f"{path.relative_to(ROOT)}::test_{test}"


def all_noticed(names):
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for part in "motifsparse_cli", "tests":
            shutil.copytree(ROOT / part, copy / part, ignore=shutil.ignore_patterns("kernels"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        if run(copy, sorted({MARGINS[name][-1] for name in names})):
            sys.exit("a test fails with every margin in place")
        missed = [name for name in names if not is_noticed(copy, *MARGINS[name])]
    for name in names:
        print(f"{name}: {'NO TEST FAILS' if name in missed else 'noticed'}")
    return not missed


def main():
    names = sys.argv[1:] or list(MARGINS)
    half = -(-len(names) // COPIES)  # neighbours need the same kernels
    shares = [names[first : first + half] for first in range(0, len(names), half)]
    with ThreadPoolExecutor(COPIES) as pool:
        sys.exit(not all(list(pool.map(all_noticed, shares))))


if __name__ == "__main__":
    main()
