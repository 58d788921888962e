import numpy as np

from fic.bitstream.describe import Range
from fic.figures import partition
from fic.figures.panels import GAP
from fic.figures.partition import partition_image, sample_maps
from fic.picture import Picture


def block(x, y, domain=None):
    return Range(x, y, 8, 8, 0.5 if domain else 0, 0, domain and (*domain, 16, 16), False)


def test_the_sample_is_spread_over_the_picture():
    ranges = [block(x, y, (0, 0)) for x in range(0, 96, 8) for y in range(0, 96, 8)]
    cells = {(x // 24, y // 24) for _, (x, y, _, _) in sample_maps(ranges, 96, 96)}
    assert len(cells) == partition.SAMPLE_GRID**2


def test_maps_that_hang_over_the_edge_are_not_sampled():
    ranges = [block(0, 0, (-2, 0)), block(8, 0, (20, 0)), block(24, 0, (0, 0)), block(16, 0)]
    assert sample_maps(ranges, 30, 30) == []


def test_blocks_and_maps_are_drawn_where_they_are():
    picture = Picture(np.full((32, 32), 128, np.uint8))
    image = partition_image(picture, [block(0, 0), block(24, 0, (0, 16))])

    def at(x, y):
        zoom = partition.LEAST_SIDE // 32
        return image.getpixel((GAP + x * zoom, GAP + y * zoom))

    assert at(4, 4) == (128, 128, 128)
    assert max(at(0, 4)) < 128
    assert at(26, 2)[0] > at(26, 2)[2]  # tinted
    assert at(24, 2) == partition.RANGE_EDGE
    assert at(0, 20) == partition.DOMAIN_EDGE
    assert at(18, 14) == partition.ARROW
