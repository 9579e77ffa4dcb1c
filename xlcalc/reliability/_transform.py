"""From standard normal space to the variables' values: the inner loop of every method."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlcalc._numeric import Floats
from xlcalc.reliability._algebra import apply
from xlcalc.reliability._distribution import Distribution
from xlcalc.reliability._families import Exponentiated, Family, Normal, StandardNormal

_Rows: TypeAlias = slice | NDArray[np.intp]


class Transform:
    """Gives what each variable's `from_standard` does, but takes those of one kind together.

    A search asks for a few points at a time, so what counts is the number of calls to numpy.
    """

    def __init__(self, variables: Mapping[str, Distribution], factor: Floats | None) -> None:
        self._factor = factor
        fixed = {name: d.mean for name, d in variables.items() if not d.is_random}
        random = [(name, d._family) for name, d in variables.items() if d.is_random]
        normal: dict[int, tuple[float, float]] = {}
        lognormal: dict[int, tuple[float, float]] = {}
        self._others: dict[int, Family] = {}
        for row, (_, family) in enumerate(random):
            match family:
                case Normal(mean, sd):
                    normal[row] = mean, sd
                case Exponentiated(StandardNormal(), median, log_sd):
                    lognormal[row] = median, log_sd
                case _:
                    self._others[row] = family
        self._fixed = np.array([*fixed.values()], dtype=np.float64)[:, None]
        self._normal, self._lognormal = _stacked(normal), _stacked(lognormal)
        names = [*fixed, *(random[row][0] for row in (*normal, *lognormal, *self._others))]
        places = {name: place for place, name in enumerate(names)}
        self._places = [(name, places[name]) for name in variables]

    def __call__(self, u: Floats) -> dict[str, Floats]:
        """`u` has a row for each point. The caller silences numpy's floating-point warnings."""
        z = np.ascontiguousarray((u if self._factor is None else apply(self._factor, u)).T)
        values = [*self._fixed.repeat(len(u), axis=1)] if len(self._fixed) else []
        if self._normal:
            rows, mean, sd = self._normal
            x = z[rows] * sd
            x += mean
            values.extend(x)
        if self._lognormal:
            rows, median, log_sd = self._lognormal
            x = z[rows] * log_sd
            np.exp(x, out=x)
            x *= median
            values.extend(x)
        values += [family.from_standard(z[row]) for row, family in self._others.items()]
        return {name: values[place] for name, place in self._places}


def _stacked(pairs: Mapping[int, tuple[float, float]]) -> tuple[_Rows, Floats, Floats] | None:
    """The rows of some variables, and a column for each of their two parameters."""
    if not pairs:
        return None
    parameters = np.array([*pairs.values()], dtype=np.float64)
    span = slice(min(pairs), max(pairs) + 1)  # which, unlike a list, makes no copy
    rows = span if span.stop - span.start == len(pairs) else np.array([*pairs])
    return rows, parameters[:, :1], parameters[:, 1:]
