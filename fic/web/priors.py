"""The tables of priors, packed as a JavaScript module."""

import string
from typing import NamedTuple

from fic.bitstream.container import VERSION
from fic.bitstream.contexts import priors_file

_OPENING = """\
/** @import { Priors } from "./contexts.mjs" */

/** @type {Record<number, Priors>} By format version. `unpackPriors` reads them. */
export const PRIORS = {
"""
_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"


class _Group(NamedTuple):
    rate: int
    #: The first columns of the rows that are listed, by their numbers.
    rows: dict[int, list[int]]


def priors_module() -> str:
    """Return a module with the priors of every version."""
    lines = []
    for version in range(1, VERSION + 1):
        lines.append(f"  {version}: {{")
        for name, (rate, rows) in _groups(priors_file(version).read_text(encoding="utf-8")).items():
            every_row = (rows.get(row, []) for row in range(max(rows, default=0) + 1))
            packed = " ".join("".join(map(_vlq, row)) for row in every_row)
            lines.append(f'    {name}: [{rate}, "{packed}"],')
        lines.append("  },")
    return _OPENING + "\n".join(lines) + "\n};\n"


def _groups(table: str) -> dict[str, _Group]:
    """Read a table of priors. The group "split shape" is named `splitShape`."""
    groups = {}
    for line in table.splitlines():
        if line.startswith("#"):
            continue
        label, numbers = line.split(":")
        if not label.isdigit():
            first, *others = label.split()
            group = groups[first + "".join(map(str.title, others))] = _Group(int(numbers), {})
        else:
            group.rows[int(label)] = [int(number) for number in numbers.split()]
    return groups


def _vlq(number: int) -> str:
    """Write a number as `unpackPriors` in contexts.mjs reads it."""
    value, digits = 2 * abs(number) + (number < 0), ""
    while value >= 32:
        digits += _DIGITS[32 + value % 32]
        value //= 32
    return digits + _DIGITS[value]
