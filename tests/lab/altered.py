"""Tables of maps with something changed, and what `build` must make of them."""

import functools
import warnings

import numpy as np

import fic
from fic.errors import FicWarning
from fic.lab.build import build
from fic.lab.columns import FIELDS, tables_of
from fic.lab.options import BuildOptions
from fic.lab.spreadsheet import read_csv
from fic.lab.template import template_like
from tests.format.make_golden import GOLDEN

PLACE = ["x", "y", "width", "height"]
DOMAIN = ["domain_x", "domain_y", "domain_plane", "isometry"]
SOURCES = [
    *("v2-classic-gray", "v2-classic-colour", "v2-adaptive-colour", "v2-alpha-two-levels"),
    *("v2-made-up-adaptive", "v2-made-up-classic", "v2-one-pixel"),
    *("adaptive-colour", "made-up-alpha"),
]
NUMBERS = [0, -1, 1, 2, 3, 4, 7, 8, 0.5, 2.1, 7.99, 64, 128, -128, -130, 255, 256, 2**15, 2**31]
NUMBERS += [2**16 + 8, 2**32 + 8, 2**63, -(2**63), 1e300, 5e-324, np.nan, np.inf]
OTHERS = [None, "", "x", "{x}", "8", "a\nb", 1j, [1], 10**400, True, b"\xff"]


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


@functools.cache
def _source(name):
    data = (GOLDEN / f"{name}.fic").read_bytes()
    tables = [fic.maps(data, plane) for plane in range(3 if fic.info(data).channels > 2 else 1)]
    return data, tables, fic.info(data)


def _set_cell(rng, rows):
    pick(rng, rows)[pick(rng, FIELDS)] = pick(rng, NUMBERS + OTHERS)


def _nudge_cell(rng, rows):
    pick(rng, rows)[pick(rng, FIELDS)] += pick(rng, [-64, -8, -2, -1, -0.25, 0.25, 1, 2, 8, 64])


def _set_column(rng, rows):
    field, value = pick(rng, FIELDS), pick(rng, NUMBERS)
    for row in rows:
        row[field] = value


def _scatter_maps(rng, rows):
    """Give every block a shrunk map, whose domain may hang over any edge."""
    last_x, last_y = (max(row[axis] for row in rows) // 2 for axis in "xy")
    plane = max(row["domain_plane"] for row in rows)
    for row in rows:
        row |= {"domain_width": 0, "domain_height": 0, "isometry": rng.integers(8)}
        row["domain_x"] = 2 * pick(rng, [-1, last_x, rng.integers(-1, last_x)])
        row["domain_y"] = 2 * pick(rng, [-1, last_y, rng.integers(-1, last_y)])
        row["contrast"], row["brightness"] = rng.uniform(-2, 2), pick(rng, [0, 255, 127.9, 60])
        row["domain_plane"] = plane


def _split_blocks(rng, rows):
    for _ in range(rng.integers(1, 6)):
        row, (start, side) = pick(rng, rows), pick(rng, [("x", "width"), ("y", "height")])
        row |= {side: row[side] // 2, "contrast": 0}
        rows.append(row | {start: row[start] + row[side]})


def _drop_row(rng, rows):
    if len(rows) > 1:
        rows.pop(rng.integers(len(rows)))


def _repeat_row(rng, rows):
    rows.append(dict(pick(rng, rows)))


def _shuffle(rng, rows):
    rng.shuffle(rows)


#: Those that need numbers in the cells come first. Those that can leave a good table count more.
CHANGES = 3 * [_scatter_maps] + 2 * [_split_blocks] + 2 * [_nudge_cell]
CHANGES += [_shuffle, _drop_row, _repeat_row, _set_column, _set_cell, _set_cell]


def altered(rng):
    """Return tables as dicts of lists or as damaged CSV, and the other arguments of `build`."""
    data, tables, info = _source(pick(rng, SOURCES))
    planes = [[dict(zip(t.dtype.names, row, strict=True)) for row in t.tolist()] for t in tables]
    for index in np.sort(rng.integers(len(CHANGES), size=pick(rng, [1, 1, 1, 2, 3]))):
        CHANGES[index](rng, pick(rng, planes))
    fields = [field for field in FIELDS if rng.random() > 0.003]
    size = np.array([info.width, info.height]) + pick(rng, 6 * [0] + [1, -1, 8, 2**20])
    step = pick(rng, [2, 2, 1e-9, 0.3, 7, 1e9])
    options = pick(rng, [{"like": data}] * 2 + [{"step": step}, {"size": size, "step": step}])
    if rng.random() < 0.75:
        return [
            {field: [row[field] for row in rows] for field in fields} for rows in planes
        ], options
    lines = [["plane", *fields]]
    lines += [
        [n, *(row[field] for field in fields)] for n, rows in enumerate(planes) for row in rows
    ]
    text = bytearray("\n".join(";".join(map(str, line)) for line in lines).encode())
    for at in rng.integers(len(text), size=rng.integers(3)):
        text[at] = pick(rng, b'\0\r\n";,.-e9\xff')
    return bytes(text), options


def exercise(maps, options):
    """Build, and check that the file holds the tables. Return "refused" or "built"."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FicWarning)
            tables, data = _build(maps, **options)
    except fic.FicError as error:
        assert len(str(error).splitlines()) == 1
        return "refused"
    for plane, table in enumerate(tables):
        given, held = table.numbers, np.sort(fic.maps(data, plane), order=["y", "x"])
        order, has_map = np.lexsort((given["x"], given["y"])), held["contrast"] != 0
        for field in PLACE:
            assert np.array_equal(held[field], given[field][order])
        for field in filter(given.__contains__, DOMAIN):
            assert np.array_equal(held[field][has_map], given[field][order][has_map])
        assert abs(held["contrast"] - given["contrast"][order]).max() <= 1 / 8 + 1 / 256
        if "step" in options:  # near neutral, chroma may be a whole step off
            steps = options["step"] * 8 / np.sqrt(held["width"] * held["height"]) + 1 / 8
            errors = abs(held["brightness"] - given["brightness"][order].clip(0, 255))
            assert (errors <= (steps if plane else steps / 2)).all()
    return "built"


def _build(maps, like=None, **options):
    if not isinstance(maps, bytes):
        return tables_of(maps), fic.build(maps, like=like, **options)
    tables = read_csv(maps)
    return tables, build(tables, BuildOptions(**options), like and template_like(like), lambda _: 0)
