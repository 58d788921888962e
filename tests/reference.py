"""The fractal code in plain NumPy, for the kernels to be held against."""

import numpy as np

from fic.bitstream.detail import next_state
from fic.kernels.simd import LANES
from fic.model.code import BLOCK, MARGIN, QUARTER, SHRUNK, WHITE


def shrunk_plane(plane, layout, zoom=1):
    height, width = ((side + 1) // 2 * zoom for side in (layout.height, layout.width))
    small = plane[: 2 * height, : 2 * width].reshape(height, 2, width, 2).mean((1, 3))
    mirrored = np.pad(small, MARGIN * zoom, mode="symmetric")
    return np.pad(mirrored, ((0, 0), (0, LANES))).astype(np.float32)


def area(block, zoom=1):
    x, y, width, height = (int(block[name]) * zoom for name in ("x", "y", "width", "height"))
    return np.s_[y : y + height, x : x + width]


def turned(pixels, isometry):
    pixels = pixels.swapaxes(-1, -2) if isometry & 4 else pixels
    return pixels[..., :: -1 if isometry & 2 else 1, :: -1 if isometry & 1 else 1]


def centred(pixels):
    return pixels - pixels.mean((-1, -2), keepdims=True, dtype=float)


def domain(shrunk, block, zoom=1):
    """Return a block's domain under its isometry, less its mean."""
    x, y, width, height = (int(block[name]) for name in ("x", "y", "width", "height"))
    across, down = (height, width) if block["isometry"] & 4 else (width, height)
    left = int(np.floor((x + width / 2 - across) / 2)) + int(block["dx"]) + MARGIN
    top = int(np.floor((y + height / 2 - down) / 2)) + int(block["dy"]) + MARGIN
    left = np.clip(left * zoom, 0, shrunk.shape[1] - LANES - MARGIN * zoom)
    top = np.clip(top * zoom, 0, shrunk.shape[0] - MARGIN * zoom)
    pixels = shrunk[top : top + down * zoom, left : left + across * zoom]
    return centred(turned(pixels, block["isometry"]))


def apply_maps(blocks, base, shrunk, zoom=1):
    plane = base.astype(float)
    for block in blocks[blocks["domain"] == SHRUNK]:
        plane[area(block, zoom)] += block["contrast"] / 128 * domain(shrunk, block, zoom)
    return plane


def collage_errors(pixels, domains):
    """Return the squared error that each centred domain leaves, at the best of all contrasts."""
    pixels, contrasts = centred(pixels), np.arange(-8, 9) / 4
    products, energies = (domains * pixels).sum((-1, -2)), (domains**2).sum((-1, -2))
    changes = np.multiply.outer(energies, contrasts**2) - np.multiply.outer(products, 2 * contrasts)
    return (pixels**2).sum() + changes.min(-1)


def one_block(**fields):
    blocks = np.zeros(1, BLOCK)
    for name, value in fields.items():
        blocks[name] = value
    return blocks[0]


def random_partition(layout, random, splitting=0.8):
    """Return blocks without maps, in the order of the stream."""

    def walk(x, y, width, height, depth, path):
        if x >= layout.width or y >= layout.height:
            return
        sides = enumerate([(width, height), (height, width)])
        axes = [axis for axis, (a, b) in sides if a > layout.smallest and b <= 2 * a]
        if not axes or random.random() > splitting:
            yield one_block(x=x, y=y, width=width, height=height, path=path)
        elif random.choice(axes) == 0:
            for left in (x, x + width // 2):
                yield from walk(left, y, width // 2, height, depth + 1, path)
        else:
            for top in (y, y + height // 2):
                yield from walk(x, top, width, height // 2, depth + 1, path | 1 << depth)

    side = layout.tile
    corners = [(x, y) for y in range(0, layout.height, side) for x in range(0, layout.width, side)]
    return np.array([block for x, y in corners for block in walk(x, y, side, side, 0, 0)], BLOCK)


def random_maps(layout, random, contrast=8, reach=12):
    """Return blocks with shrunk domains, and contrasts of up to so many quarters."""
    blocks = random_partition(layout, random)
    blocks["contrast"] = QUARTER * random.integers(-contrast, contrast + 1, len(blocks))
    mapped = blocks["contrast"] != 0
    blocks["isometry"] = mapped * random.integers(0, 8, len(blocks))
    blocks["dx"], blocks["dy"] = mapped * random.integers(-reach, reach + 1, (2, len(blocks)))
    return blocks


def noise(shape, seed=0):
    return 255 * np.random.default_rng(seed).random(shape, np.float32)


def noise_plane(layout, seed=0, zoom=1):
    """Return random samples in the shape of `new_plane`, on a grid `zoom` times as fine."""
    rows, columns = np.multiply(layout.padded_shape, zoom)
    return np.random.default_rng(seed).integers(0, WHITE + 1, (rows, columns + LANES), np.int16)


def scan_order(width, height):
    """Return the flat indices of a block's coefficients, in coding order."""
    frequencies = np.add.outer(np.arange(height) / height, np.arange(width) / width)
    return np.argsort(frequencies.ravel(), kind="stable")


def trellis_levels(magnitudes):
    """Return the sizes, in detail steps, that a run of magnitudes stands for."""
    state, levels = 0, []
    for magnitude in magnitudes:
        levels.append(max(2 * magnitude - state % 2, 0))
        state = next_state(state, magnitude)
    return np.array(levels)
