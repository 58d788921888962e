"""The exhaustive search in plain NumPy, in double precision."""

import numpy as np

from tests.reference import turned


def padded(pixels, block):
    return np.pad(pixels, [(0, -side % block) for side in pixels.shape], "edge").astype(float)


def centred_domain(picture, x, y, block):
    domain = picture[y : y + 2 * block, x : x + 2 * block].reshape(block, 2, block, 2).mean((1, 3))
    return domain - domain.mean()


def least_errors(pixels, block=8, domain_step=8, isometries=8, max_contrast=1.0, radius=None):
    """Return each range's least squared error, row by row."""
    picture = padded(pixels, block)
    height, width = picture.shape
    places, pool = [], []
    for y in range(0, height - 2 * block + 1, domain_step):
        for x in range(0, width - 2 * block + 1, domain_step):
            domain = centred_domain(picture, x, y, block)
            pool += [turned(domain, isometry).ravel() for isometry in range(isometries)]
            places += [(x + block, y + block)] * isometries
    pool, places = np.reshape(pool, (-1, block * block)), np.reshape(places, (-1, 2))
    top = int(4 * max_contrast)
    contrasts, energies = np.arange(-top, top + 1)[:, None] / 4, (pool**2).sum(1)
    errors = []
    for y in range(0, height, block):
        for x in range(0, width, block):
            own = picture[y : y + block, x : x + block].ravel()
            own = own - own.mean()
            distances = abs(places - (x + block / 2, y + block / 2)).max(1)
            near = distances <= (np.inf if radius is None else radius)
            gains = contrasts**2 * energies[near] - 2 * contrasts * (pool[near] @ own)
            errors.append(own @ own + gains.min(initial=0))
    return np.array(errors)


def collage_errors(pixels, table):
    """Return the squared error that each row's map leaves."""
    block = table["width"][0]
    picture, errors = padded(pixels, block), []
    for row in table:
        drawn = row["brightness"]
        if row["contrast"]:
            domain = centred_domain(picture, row["domain_x"], row["domain_y"], block)
            drawn = drawn + row["contrast"] * turned(domain, row["isometry"])
        own = picture[row["y"] : row["y"] + block, row["x"] : row["x"] + block]
        errors.append(((own - drawn) ** 2).sum())
    return np.array(errors)
