"""From a user's tables, in any of their forms, to columns of numbers."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.errors import FicError

PLANE = "plane"
#: The fields that hold fractions. All others hold whole numbers.
FRACTIONS = ("contrast", "brightness")
REQUIRED = ("x", "y", "width", "height", "domain_x", "domain_y", "isometry", *FRACTIONS)
FIELDS = (*REQUIRED, "domain_width", "domain_height", "domain_plane", "detail")

Numbers = NDArray[np.float64]


class Table(NamedTuple):
    """One plane's rows."""

    numbers: Mapping[str, Numbers]  # by the FIELDS that were given; NaN for what is no number
    cells: Mapping[str, NDArray[Any]]  # the same as they were given, for messages
    name_row: Callable[[int], str]  # what a message calls a row


def tables_of(maps: object) -> list[Table]:
    """Return the one or three planes of the argument of `fic.build`."""
    if not isinstance(maps, list | tuple):
        cells = _cells(maps)
        table = _table(cells, "row {}".format)
        has_planes = PLANE in cells and {0, 1, 2} <= set(table.numbers[PLANE].tolist())
        return split_planes(table) if has_planes else [table]
    if len(maps) not in (1, 3):
        raise FicError(f"a list must hold three tables, one for each plane, not {len(maps)}")
    return [
        _table(_cells(each), f"plane {plane}, row {{}}".format) for plane, each in enumerate(maps)
    ]


def split_planes(table: Table) -> list[Table]:
    """Share out a table's rows by its `plane` column. They keep their names."""
    planes = table.numbers[PLANE]
    for row in np.flatnonzero(~np.isin(planes, (0, 1, 2)))[:1]:
        raise FicError(
            f"{table.name_row(row)}: plane must be 0, 1 or 2, not {show(table, PLANE, row)}"
        )
    parts = [np.flatnonzero(planes == plane) for plane in range(3 if planes.any() else 1)]
    for plane, rows in enumerate(parts):
        if not len(rows):
            raise FicError(f"the table has no row of plane {plane}")
    return [_some_rows(table, rows) for rows in parts]


def check_fields(names: Mapping[str, object]) -> None:
    """Refuse a table that lacks any of the REQUIRED fields."""
    if missing := [name for name in REQUIRED if name not in names]:
        raise FicError(f"the table has no column {', '.join(missing)}")


def show(table: Table, field: str, row: int) -> str:
    """Return a cell as a message quotes it."""
    cell = table.cells[field][row]
    text = repr(str(cell)) if isinstance(cell, str) else " ".join(str(cell).split())
    return text if len(text) <= 40 else text[:40] + "..."


def _some_rows(table: Table, rows: NDArray[np.intp]) -> Table:
    numbers = {name: column[rows] for name, column in table.numbers.items()}
    cells = {name: column[rows] for name, column in table.cells.items()}
    return Table(numbers, cells, lambda row: table.name_row(rows[row]))


def _table(cells: Mapping[str, NDArray[Any]], name_row: Callable[[int], str]) -> Table:
    return Table({name: _numbers(column) for name, column in cells.items()}, cells, name_row)


def _cells(table: Any) -> dict[str, NDArray[Any]]:
    """Return the columns that matter, all of one length. A single value stands for a column."""
    if isinstance(table, np.ndarray) and table.dtype.names:
        table = {name: table[name].ravel() for name in table.dtype.names}
    elif not hasattr(table, "keys"):
        kind = type(table).__name__
        raise FicError(
            f"a table is a structured array, a DataFrame or a dict of columns, not {kind}"
        )
    check_fields(table)
    cells = {name: _column(name, table[name]) for name in (*FIELDS, PLANE) if name in table}
    lengths = {name: len(column) for name, column in cells.items() if column.ndim}
    count = next(iter(lengths.values()), 1)
    for name, length in lengths.items():
        if length != count:
            raise FicError(f"{name} has {length} rows, but {next(iter(lengths))} has {count}")
    if not count:
        raise FicError("the table has no rows")
    return {name: np.broadcast_to(column, count) for name, column in cells.items()}


def _column(name: str, values: Any) -> NDArray[Any]:
    if isinstance(values, list | tuple):  # NumPy would make text of all for the sake of one cell
        return np.fromiter(values, object, len(values))
    if np.ma.is_masked(values):
        values = np.where(values.mask, None, values.data)
    column = np.asarray(values)
    if column.ndim > 1:
        raise FicError(f"{name} must be one column, not an array of shape {column.shape}")
    return column


def _numbers(column: NDArray[Any]) -> Numbers:
    if column.dtype.kind in "biuf":
        return column.astype(np.float64)
    return np.array([_number(cell) for cell in column])


def _number(cell: Any) -> float:
    try:
        return float(cell) if isinstance(cell, Real | Decimal | str | np.bool_) else math.nan
    except (ValueError, OverflowError):
        return math.nan
