"""What a file can hold of a table, and the error for the first row that it cannot."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.maps import LARGEST_OFFSET
from fic.decoder.table import domain_places
from fic.errors import FicError
from fic.lab.columns import FIELDS, FRACTIONS, Table, show
from fic.lab.partition import Places, first_gap, paint
from fic.model.code import (
    CLASSIC_SIDE,
    CONTRAST_UNIT,
    LARGEST_SIDE,
    MARGIN,
    QUARTER,
    TOP_CONTRAST,
    TOP_QUARTERS,
    TRANSPOSE,
    Layout,
    PlaneCode,
)
from fic.model.tree import LARGEST_ASPECT

BLOCK_SIDES = (2, 4, 8, 16, 32, 64)
#: Larger numbers are cut down to this, which breaks the same rules and cannot overflow.
HUGE = 2.0**40
#: Pixels between the centres of a range and a domain that the encoder may find just past an edge.
NEAR = 48

Column = NDArray[Any]
#: The rows that break a rule, and its message, in which a field's name stands for the row's value.
Rule = tuple[NDArray[np.bool_], str]


class Rows(NamedTuple):
    """A table's columns as finite numbers, with those that were left out filled in."""

    x: Column
    y: Column
    width: Column
    height: Column
    domain_x: Column
    domain_y: Column
    isometry: Column
    contrast: Column
    brightness: Column
    domain_width: Column
    domain_height: Column
    domain_plane: Column
    detail: Column

    @classmethod
    def of(cls, table: Table, plane: int) -> "Rows":
        columns, count = {}, len(table.numbers["x"])
        for name in FIELDS:
            left_out = np.full(count, plane if name == "domain_plane" else 0)
            column = np.nan_to_num(table.numbers.get(name, left_out)).clip(-HUGE, HUGE)
            columns[name] = column if name in FRACTIONS else column.astype(np.int64)
        return cls(**columns)

    @property
    def places(self) -> Places:
        return np.column_stack([self.x, self.y, self.width, self.height])

    @property
    def quarters(self) -> Column:
        """The contrast as a shrunk map holds it."""
        return np.rint(self.contrast / (QUARTER * CONTRAST_UNIT)).astype(np.int64)

    def shrunk_size(self) -> tuple[Column, Column]:
        """Return the width and height of the shrunk domains, in pixels of the plane."""
        turned = self.isometry & TRANSPOSE > 0
        width, height = np.where(turned, [self.height, self.width], [self.width, self.height])
        return 2 * width, 2 * height

    def offsets(self) -> tuple[Column, Column]:
        """Return a shrunk map's `dx` and `dy`: see `fic.model.code.centred_domain`."""
        width, height = self.shrunk_size()
        left, top = (2 * self.x + self.width - width) >> 2, (2 * self.y + self.height - height) >> 2
        return self.domain_x // 2 - left, self.domain_y // 2 - top


def well_placed(rows: Rows) -> NDArray[np.bool_]:
    """Say which blocks have a shape and a corner that some picture could hold."""
    return ~np.any([broken for broken, _ in _block_rules(rows)], axis=0)


def check_table(table: Table, rows: Rows, plane: int, template: PlaneCode) -> None:
    """Refuse a plane's table at its first bad row, or else at its first gap."""
    layout = template.layout
    size = f"the {layout.width}×{layout.height} {'plane' if plane else 'picture'}"
    rules = [
        *_number_rules(table),
        *_block_rules(rows),
        ((rows.x >= layout.width) | (rows.y >= layout.height), _BLOCK + f" is outside {size}"),
        *_value_rules(rows, layout),
        (_is_outside(rows, plane, template), f"{_DOMAIN} is outside {size}"),
        *_domain_rules(rows, plane, layout),
    ]
    count = len(rows.x)
    firsts = [int(broken.argmax()) if broken.any() else count for broken, _ in rules]
    bad = min(firsts)
    owners, row, other = paint(rows.places[:bad], layout)
    if row >= 0:
        message = f"{_BLOCK} overlaps that of {table.name_row(other)}"
    elif bad < count:
        row, message = bad, rules[firsts.index(bad)][1]
    elif gap := first_gap(owners, layout):
        x, y = gap
        row = int(np.argmin(_distance(x, rows.x, rows.width) + _distance(y, rows.y, rows.height)))
        message = f"there is a gap near its block: nothing covers the pixel ({x}, {y}) of {size}"
    else:
        return
    raise FicError(f"{table.name_row(row)}: {message.format_map(_values(table, rows, row))}")


_BLOCK = "the {width}×{height} block at ({x}, {y})"
_DOMAIN = "the domain at ({domain_x}, {domain_y})"


def _values(table: Table, rows: Rows, row: int) -> Mapping[str, str]:
    """Return what the names in a message stand for."""
    columns = {**rows._asdict(), **table.numbers}
    columns["shrunk_width"], columns["shrunk_height"] = rows.shrunk_size()
    values = {name: f"{column[row]:.10g}" for name, column in columns.items()}
    return values | {f"given_{name}": show(table, name, row) for name in table.cells}


def _distance(point: int, starts: Column, lengths: Column) -> Column:
    return np.maximum(np.maximum(starts - point, point + 1 - starts - lengths), 0)


def _number_rules(table: Table) -> Iterator[Rule]:
    for name in FIELDS:
        if (column := table.numbers.get(name)) is not None:
            yield ~np.isfinite(column), f"{name} must be a number, not {{given_{name}}}"
            if name not in FRACTIONS:
                yield np.rint(column) != column, f"{name} must be whole, not {{given_{name}}}"


def _block_rules(rows: Rows) -> Iterator[Rule]:
    x, y, width, height = rows[:4]
    yield (
        ~(np.isin(width, BLOCK_SIDES) & np.isin(height, BLOCK_SIDES)),
        f"a block's sides must be powers of two from 2 to {LARGEST_SIDE}, not {{width}}×{{height}}",
    )
    yield (
        np.maximum(width, height) > LARGEST_ASPECT * np.minimum(width, height),
        _BLOCK + f" is more than {LARGEST_ASPECT} times as long as it is thick",
    )
    yield (x < 0) | (y < 0), _BLOCK + " is outside the picture"
    yield (
        (x & (width - 1) != 0) | (y & (height - 1) != 0),
        _BLOCK + " is off its grid: x must be a multiple of the width, and y of the height",
    )


def _value_rules(rows: Rows, layout: Layout) -> Iterator[Rule]:
    if layout.tile == CLASSIC_SIDE:
        is_other = (rows.width != CLASSIC_SIDE) | (rows.height != CLASSIC_SIDE)
        yield is_other, "a file like a classic one holds only 8×8 blocks, not {width}×{height}"
    yield rows.detail != 0, "a pure code has no detail, so detail must be 0, not {detail}"
    yield (rows.isometry < 0) | (rows.isometry > 7), "isometry must be from 0 to 7, not {isometry}"
    yield (
        (rows.brightness < -0.5) | (rows.brightness > 255.5),
        "brightness must be from 0 to 255, not {brightness}",
    )


def _domain_rules(rows: Rows, plane: int, layout: Layout) -> Iterator[Rule]:
    planes = ("0", "0 or 1", "0, 1 or 2")[plane] if layout.other_planes else f"{plane} in classic"
    is_shrunk, has_map = rows.domain_plane == plane, rows.contrast != 0
    is_earlier = layout.other_planes & (rows.domain_plane >= 0) & (rows.domain_plane < plane)
    yield has_map & ~is_shrunk & ~is_earlier, f"domain_plane must be {planes}, not {{domain_plane}}"
    for broken, message in _shrunk_rules(rows):
        yield broken & is_shrunk & (rows.quarters != 0), message
    for broken, message in _earlier_plane_rules(rows):
        yield broken & is_earlier & has_map, message


def _is_outside(rows: Rows, plane: int, template: PlaneCode) -> NDArray[np.bool_]:
    """Say which domains the file cannot reach, or are surely a mistake.

    The plane is mirrored beyond its edges, so a domain may hang over them. One that has no pixel
    inside is taken only near its range, or where the template has a domain too.
    """
    corners = np.array([rows.domain_x, rows.domain_y])
    ends = np.array([[template.layout.width], [template.layout.height]])
    is_unreachable = ((corners < -2 * MARGIN) | (corners > ends + ends % 2)).any(0)
    is_beyond = ((corners + rows.shrunk_size() <= 0) | (corners >= ends)).any(0)
    is_stray = is_beyond & (2 * np.abs(rows.offsets()).max(0) > NEAR)
    is_stray &= (rows.domain_plane == plane) & (rows.contrast != 0)
    if is_stray.any():
        known = domain_places(template)
        is_stray &= ~np.isin(corners[0] + 1j * corners[1], known[:, 0] + 1j * known[:, 1])
    return is_unreachable | is_stray


def _has_other_size(rows: Rows, width: Column, height: Column) -> NDArray[np.bool_]:
    """A side of 0, as a block without a map has, counts as left out."""
    pairs = (rows.domain_width, width), (rows.domain_height, height)
    return np.any([(given != 0) & (given != wanted) for given, wanted in pairs], axis=0)


def _shrunk_rules(rows: Rows) -> Iterator[Rule]:
    yield (
        _has_other_size(rows, *rows.shrunk_size()),
        _BLOCK + " with isometry {isometry} needs a domain of {shrunk_width}×{shrunk_height},"
        " not {domain_width}×{domain_height}",
    )
    yield (rows.domain_x | rows.domain_y) & 1 != 0, _DOMAIN + " must lie on even pixels"
    yield (
        np.abs(rows.offsets()).max(0) > LARGEST_OFFSET,
        _DOMAIN + f" is more than {2 * LARGEST_OFFSET} pixels from its range",
    )
    yield np.abs(rows.quarters) > TOP_QUARTERS, "contrast must be from -2 to 2, not {contrast}"


def _earlier_plane_rules(rows: Rows) -> Iterator[Rule]:
    is_moved = (rows.domain_x != rows.x) | (rows.domain_y != rows.y) | (rows.isometry != 0)
    yield (
        is_moved | _has_other_size(rows, rows.width, rows.height),
        "a domain in an earlier plane must have its range's place and size, and isometry 0",
    )
    yield (
        np.abs(rows.contrast) > (TOP_CONTRAST + 1) * CONTRAST_UNIT,
        "contrast must be from -8 to 8 with a domain in an earlier plane, not {contrast}",
    )
