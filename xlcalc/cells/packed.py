"""The text in which XLCALC_PACK carries a table: entries of one width, side by side."""

import re

from xlcalc.cells.values import Scalar

WIDTH = 16
_DIGITS = 10
_NUMBER = re.compile(rf"[ -][0-9]{{{_DIGITS}}}E[+-][0-9]{{3}}")


def packed_entry(value: Scalar) -> str:
    """A number has no decimal sign, so that VALUE reads it in every locale."""
    if not isinstance(value, float):
        return ("" if value is None else str(value))[:WIDTH].ljust(WIDTH)
    digits, _, power = f"{value:.{_DIGITS - 1}E}".partition("E")
    return f"{digits.replace('.', '')}E{int(power) - _DIGITS + 1:+04d}".rjust(WIDTH)


def unpacked(text: str) -> list[str | float]:
    """The entries. Text that is no packed table just comes back in pieces."""
    entries = (text[start : start + WIDTH] for start in range(0, len(text), WIDTH))
    return [float(entry) if _NUMBER.fullmatch(entry) else entry for entry in entries]
