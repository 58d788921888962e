"""Fractal coding as the textbooks give it, in plain NumPy: `python docs/textbook.py IN [OUT.png]`.

Each 8×8 range block is described by a map from a 16×16 domain block of the same picture:

    range ≈ contrast × isometry(shrunk domain) + offset

Nothing is quantised and no code is stored. how-it-works.md explains each step.
"""

import sys

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image

SIDE = 8  # of a range. A domain is twice as wide, and there is one every SIDE pixels.
MOST_CONTRAST = 0.9  # below 1, so that the maps contract
ITERATIONS = 64  # 0.9⁶⁴ × 255 is under half a gray level, so no seed leaves a trace


def ranges(picture):
    """Cut the picture into blocks that do not overlap: (count, 8, 8)."""
    return sliding_window_view(picture, (SIDE, SIDE))[::SIDE, ::SIDE].reshape(-1, SIDE, SIDE)


def domains(picture):
    """Return the blocks of twice the size, which do overlap: (count, 16, 16)."""
    windows = sliding_window_view(picture, (2 * SIDE, 2 * SIDE))
    return windows[::SIDE, ::SIDE].reshape(-1, 2 * SIDE, 2 * SIDE)


def shrink(blocks):
    """Average each 2×2 pixels."""
    return blocks.reshape(-1, SIDE, 2, SIDE, 2).mean(axis=(2, 4))


def domain_pool(picture):
    """Return each shrunk domain under the eight isometries of a square: (count × 8, 64)."""
    shrunk = shrink(domains(picture))
    sides = shrunk, shrunk.swapaxes(1, 2)
    turned = [np.rot90(side, turns, axes=(1, 2)) for side in sides for turns in range(4)]
    return np.stack(turned, axis=1).reshape(-1, SIDE * SIDE)


def search(blocks, pool):
    """Yield the best map for each range: its row of the pool, its contrast and its offset."""
    means = pool.mean(axis=1)
    centred = pool - means[:, None]
    energies = np.maximum(np.square(centred).sum(axis=1), 1e-9)
    for block in blocks:
        products = centred @ block.ravel()
        contrasts = np.clip(products / energies, -MOST_CONTRAST, MOST_CONTRAST)  # least squares
        savings = contrasts * (2 * products - contrasts * energies)  # of squared error
        best = savings.argmax()
        yield best, contrasts[best], block.mean() - contrasts[best] * means[best]


def encode(picture):
    """Return the code of a gray picture whose sides are multiples of 8, and at least 16."""
    return list(search(ranges(picture), domain_pool(picture)))


def apply_maps(code, picture):
    """Rebuild every range from the domains of `picture`."""
    pool = domain_pool(picture)
    blocks = np.array([contrast * pool[row] + offset for row, contrast, offset in code])
    height, width = picture.shape
    return blocks.reshape(height // SIDE, -1, SIDE, SIDE).swapaxes(1, 2).reshape(height, width)


def decode(code, seed):
    """Apply the maps again and again. Any seed of the right size leads to the same picture."""
    picture = seed
    for _ in range(ITERATIONS):
        picture = apply_maps(code, picture)
    return picture.clip(0, 255).round()


def main(path, output=None):
    original = np.asarray(Image.open(path).convert("L"), dtype=float)
    height, width = original.shape
    padding = [(0, max(-side % SIDE, 2 * SIDE - side)) for side in original.shape]
    picture = np.pad(original, padding, mode="edge")
    noise = np.random.default_rng().uniform(0, 255, picture.shape)
    decoded = decode(encode(picture), noise)[:height, :width]
    error = np.square(decoded - original).mean()
    print(f"{10 * np.log10(255**2 / error) if error else np.inf:.2f} dB")
    if output:
        Image.fromarray(decoded.astype(np.uint8)).save(output)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit("usage: python docs/textbook.py IN [OUT.png]")
    try:
        main(*sys.argv[1:])
    except OSError as error:
        sys.exit(f"{error.filename or sys.argv[1]}: {error.strerror or error}")
    except ValueError as error:  # the output's extension names no format
        sys.exit(f"{sys.argv[-1]}: {error}")
