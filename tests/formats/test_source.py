"""The limits on what is read."""

import gzip

from formats.reading import refused

from motifsparse_cli.errors import LimitError


def test_limits(read):
    with refused("line 2: longer", LimitError):
        read("a b\n" + "x" * 2_000_000)
    with refused("--memory", LimitError):
        read(gzip.compress(b"a b\n" * 1_000_000), memory=1 << 20)
