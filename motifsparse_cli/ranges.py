"""The numbers that each option takes, for the commands and for Python alike."""

import math
from numbers import Integral, Real
from typing import NamedTuple


class Whole(NamedTuple):
    least: int
    most: int | None = None

    def holds(self, value: object) -> bool:
        return isinstance(value, Integral) and self.least <= int(value) <= (self.most or math.inf)

    def __str__(self) -> str:
        return f"a whole number from {self.least}" + (f" to {self.most:,}" if self.most else "")


class Finite(NamedTuple):
    """Above 0, and perhaps under a ceiling."""

    ceiling: float | None = None
    or_ceiling: bool = False
    or_zero: bool = False

    def holds(self, value: object) -> bool:
        if not isinstance(value, Real):
            return False
        is_end = (self.or_zero and value == 0) or (self.or_ceiling and value == self.ceiling)
        return is_end or 0 < float(value) < (self.ceiling or math.inf)

    def __str__(self) -> str:
        low = "0 or more" if self.or_zero else "above 0"
        high = f" and {'at most' if self.or_ceiling else 'below'} {self.ceiling}"
        return low + (high if self.ceiling else "")


RANGES: dict[str, Whole | Finite] = {
    "seed": Whole(0),
    "seeds": Whole(1, 1000),
    "threads": Whole(1, 1024),
    "limit": Whole(0),
    "sample": Whole(1),
    "edges": Whole(1),
    "clusters": Whole(2),
    "null": Whole(2, 10**7),
    "samples": Whole(1),
    "epsilon": Finite(1),
    "delta": Finite(1),
    "keep": Finite(1, or_ceiling=True),
    "threshold": Finite(),
    "resolution": Finite(),
    "scale": Finite(),
    "imbalance": Finite(or_zero=True),
}
ANY_ERROR = Finite()  # an ε that only judges a result may be 1 or more
