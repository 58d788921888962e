import numpy as np
import pytest

from fic.figures import partition
from fic.figures.panels import GAP
from fic.figures.partition import KINDS, Range, partition_image, sample_maps
from fic.model import code
from fic.picture import Picture
from tests.reference import one_block

GRAY = Picture(np.full((32, 32), 128, np.uint8))
ZOOM = partition.LEAST_SIDE // 32


def shrunk(x, y, domain):
    return Range((x, y, 8, 8), code.SHRUNK, (*domain, 16, 16), 0)


def plane(*blocks, side=32):
    blocks = np.array([one_block(width=8, height=8, **fields) for fields in blocks])
    layout = code.Layout.of("hybrid", side, side)
    return code.PlaneCode(layout, code.Settings(0), blocks, None, code.Smoothing())


def at(image, x, y):
    return image.getpixel((GAP + x * ZOOM, GAP + y * ZOOM))


def tinted(kind):
    share = partition.TINT_OPACITY / 255
    return pytest.approx([128 + share * (value - 128) for value in KINDS[kind][0]], abs=1)


def test_the_sample_is_spread_over_the_picture():
    ranges = [shrunk(x, y, (0, 0)) for x in range(0, 96, 8) for y in range(0, 96, 8)]
    cells = {(x // 24, y // 24) for _, (x, y, _, _) in sample_maps(ranges, 96, 96)}
    assert len(cells) == partition.SAMPLE_GRID**2


def test_maps_that_hang_over_the_edge_are_not_sampled():
    ranges = [shrunk(0, 0, (-2, 0)), shrunk(8, 0, (20, 0)), shrunk(24, 0, (0, 0))]
    assert sample_maps(ranges, 30, 30) == []


@pytest.mark.parametrize(("kind", "dx", "dy"), [(code.SHRUNK, -10, 10), (code.COPY, -20, 20)])
def test_blocks_and_maps_are_drawn_where_they_are(kind, dx, dy):
    mapped = {"x": 24, "contrast": code.FULL_CONTRAST, "domain": kind, "dx": dx, "dy": dy}
    image = partition_image(GRAY, [plane({}, mapped)])
    assert at(image, 4, 4) == (128, 128, 128)
    assert max(at(image, 0, 4)) < 128
    assert at(image, 26, 2) == tinted(kind)
    assert at(image, 24, 2) == partition.RANGE_EDGE
    assert at(image, 4 * (kind == code.COPY), 22) == partition.DOMAIN_EDGE
    assert at(image, 18, 14) == partition.ARROW


def test_an_intra_block_has_a_stroke_in_its_direction_and_a_palette_a_tint():
    references = {
        "contrast": code.FULL_CONTRAST,
        "domain": code.INTRA,
        "direction": code.FROM_CORNER,
    }
    image = partition_image(GRAY, [plane(references, {"x": 8, "transform": code.PALETTE})])
    assert min(at(image, 3, 3)) > 200
    assert at(image, 5, 3) == tinted(code.INTRA)
    assert at(image, 12, 4) == tinted(partition.FLAT_COLOURS)


@pytest.mark.parametrize("side", [32, 16], ids=["full chroma", "half chroma"])
def test_chroma_is_drawn_below_luma(side):
    first, second = (plane({"contrast": 9, "domain": kind}, side=side) for kind in (3, 4))
    image = partition_image(GRAY, [plane({}), first, second])
    inside = 100 // side  # the block's far corner is 128 ÷ side of these units away
    assert at(image, inside, 33 + inside) == tinted(code.LUMA)
    assert at(image, 16 + inside, 33 + inside) == tinted(code.CHROMA)


def test_the_sample_prefers_maps_that_are_large_enough_to_see():
    tiny = Range((30, 30, 2, 2), code.SHRUNK, (10, 10, 4, 4), 0)
    large = Range((0, 0, 8, 8), code.SHRUNK, (40, 40, 16, 16), 0)
    assert sample_maps([tiny, large], 64, 64) == [(large.domain, large.box)]
    assert sample_maps([tiny], 64, 64) == [(tiny.domain, tiny.box)]
