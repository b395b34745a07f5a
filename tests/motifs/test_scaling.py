import numpy as np
import pytest

from motifsparse_cli.errors import LimitError
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.scaling import scale_exponent, unscale


def test_products_are_rescaled_or_refused():
    triangle = [parse_motif("triangle")]
    exponent = scale_exponent(triangle, np.array([1e200, 4e200]))
    assert 0.25 < np.ldexp(2e200, -exponent) < 4
    with pytest.raises(LimitError, match="too large"):
        unscale(np.ones(1), 3 * exponent)
    with pytest.raises(LimitError, match="too small"):
        unscale(np.ones(1), -3 * exponent)
    with pytest.raises(LimitError, match="too wide"):
        scale_exponent(triangle, np.array([1e-200, 1e200]))
