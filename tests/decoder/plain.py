"""Drawing a code, as docs/format.md says it, in plain NumPy and double precision."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import dct, dctn, idctn

from fic.model.code import COPY, DST_X, DST_Y, INTRA, LUMA, PALETTE, step_size
from fic.model.palette import palette_of
from tests.reference import apply_maps, area, centred, shrunk_plane

SLOPE = 0, 3, 6, 9, 13, 16, 19, 23, 27, 30, 34, 38, 43, 47, 53, 58, 64
BLUR = 0, 0, 0.25, 0.5, 0.75, 1, 1, 1, 1


def rounded(values):
    return np.floor(values + 0.5 + 1 / 300).clip(-32767, 32767)


def basis(size, sines):
    """Return the orthonormal DST-VII or DCT-II, with a row for each frequency."""
    k, i = np.ogrid[:size, :size]
    if sines:
        return np.sqrt(4 / (2 * size + 1)) * np.sin(np.pi * (2 * k + 1) * (i + 1) / (2 * size + 1))
    return dct(np.eye(size), axis=0, norm="ortho")


def detail(code):
    canvas = np.zeros(code.layout.padded_shape)
    palette = palette_of(code.major_colours, code.settings.detail_step)
    for block in code.blocks[code.blocks["extent"] > 0]:
        levels, transform = code.levels[area(block)], block["transform"]
        (h, w), step = levels.shape, step_size(code.settings.detail_step) / 4
        step *= 2 ** (int(block["scale"]) / 2)
        if transform == PALETTE:
            pixels = palette[levels]
        else:
            matrix_slope = 1 + code.settings.matrix_slope / 16 * np.add.outer(
                np.arange(h) / h, np.arange(w) / w
            )
            spectrum = levels * step * matrix_slope
            pixels = basis(h, transform & DST_Y).T @ spectrum @ basis(w, transform & DST_X)
        canvas[area(block)] = rounded(pixels)
    return canvas


def under(plane, own_layout, layout, halved):
    """Return a finished plane as the domains of a later one."""
    width, height = (side + side % 2 for side in own_layout[:2])
    plane = plane[:height, :width].astype(int)
    if halved:
        plane = plane.reshape(height // 2, 2, -1, 2).sum((1, 3)) + 2 >> 2
    spare = np.subtract(layout.padded_shape, plane.shape)
    return np.pad(plane, [(0, spare[0]), (0, spare[1])], "symmetric").astype(float)


def edge(plane, layout, block):
    (rows, columns), inside = area(block), plane[: layout.height, : layout.width]
    above = inside[rows.start - 1, columns] if rows.start else []
    left = inside[rows, columns.start - 1] if columns.start else []
    return np.mean([*above, *left]) if rows.start or columns.start else 2048


def reference_lines(canvas, drawn, block):
    """Return T and S. `drawn` marks the pixels inside the plane that earlier blocks cover."""
    x, y, w, h = block[["x", "y", "width", "height"]].item()
    corner = canvas[max(y - 1, 0), max(x - 1, 0)] if x or y else 2048
    top, side = [corner], [corner]
    for n in range(1, w + h + 3):
        for line, (row, column) in (top, (y - 1, x + n - 1)), (side, (y + n - 1, x - 1)):
            inside = 0 <= row < drawn.shape[0] and 0 <= column < drawn.shape[1]
            known = n <= w + h and inside and drawn[row, column]
            line.append(canvas[row, column] if known else line[-1])
    return np.array(top, float), np.array(side, float)


def intra_prediction(top, side, w, h, direction):
    if direction < 32:
        return intra_from_above(side, top, h, w, 16 - direction).T
    if direction < 64:
        return intra_from_above(top, side, w, h, direction - 48)
    j, i = np.ogrid[:h, :w]
    across = side[j + 1] + (top[w + 1] - side[j + 1]) * (i + 1) / w
    down = top[i + 1] + (side[h + 1] - top[i + 1]) * (j + 1) / h
    mean = (across + down) / 2
    return mean + pull(i, w, h) * (side[j + 1] - mean) + pull(j, w, h) * (top[i + 1] - mean)


def pull(distance, w, h):
    return 0.5 * np.maximum(1 - distance / (4 << ((w * h).bit_length() - 3 >> 2)), 0) ** 3


def intra_from_above(top, side, w, h, turn):
    slope = np.sign(turn) * SLOPE[abs(turn)]
    if slope < 0:  # negative indices count from the end
        before = np.minimum(np.arange(h + 1, 0, -1) * (16384 // -slope) + 128 >> 8, h)
        top = np.concatenate([top, side[before]])
    j, i = np.ogrid[:h, :w]
    t = (j + 1) * slope
    (a, b, c, d), f = (top[i + (t >> 6) + n] for n in range(4)), t % 64 / 64
    crisp = (-f + 2 * f**2 - f**3) * a + (2 - 5 * f**2 + 3 * f**3) * b
    crisp = (crisp + (f + 4 * f**2 - 3 * f**3) * c + (f**3 - f**2) * d) / 2
    soft = ((1 - f) * a + (2 - f) * b + (1 + f) * c + f * d) / 4
    pixels = crisp + (BLUR[(w * h).bit_length() - 5] if slope else 0) * (soft - crisp)
    return pixels + (slope >= 0) * pull(i, w, h) * (side[j + 1] - top[t + 32 >> 6])


def prediction(canvas, drawn, layout, block, earlier):
    x, y, w, h, dx, dy = block[["x", "y", "width", "height", "dx", "dy"]].item()
    kind = block["domain"] if block["contrast"] else None
    if kind == INTRA:
        return intra_prediction(
            *reference_lines(canvas, drawn, block), w, h, int(block["direction"])
        )
    if kind == COPY:
        left, top = np.clip([x + dx, y + dy], 0, [canvas.shape[1] - w, canvas.shape[0] - h])
        return canvas[top : top + h, left : left + w]
    mean = edge(canvas, layout, block)
    if kind and kind >= LUMA:
        other = earlier[kind - LUMA]
        return mean + block["contrast"] / 128 * (other[area(block)] - edge(other, layout, block))
    return mean


def base(code, earlier):
    canvas, layout = detail(code), code.layout
    drawn = np.zeros((layout.height, layout.width), bool)
    for block in code.blocks:
        pixels = canvas[area(block)]
        if not layout.predicted:
            pixels += block["brightness"]
            if block["domain"] >= LUMA:
                domain = earlier[block["domain"] - LUMA][area(block)]
                pixels += block["contrast"] / 128 * centred(domain)
        elif block["transform"] != PALETTE:
            pixels[:] = (pixels + prediction(canvas, drawn, layout, block, earlier)).clip(0, 4080)
        pixels[:], drawn[area(block)] = rounded(pixels), True
    return canvas


def attractors(codes, half_chroma, rounds=12):
    planes = []
    for code in codes:
        earlier = [
            under(plane, codes[index].layout, code.layout, half_chroma and index == 0)
            for index, plane in enumerate(planes)
        ]
        plane = start = base(code, earlier)
        mapped = code.blocks[code.blocks["contrast"] != 0]
        for _ in range(rounds):
            plane = apply_maps(mapped, start, shrunk_plane(plane, code.layout))
        planes.append(rounded(plane))
    return planes


def threshold(code, strength, block):
    step = step_size(code.settings.brightness_step) / 4
    return step * 2 ** ((strength - 10 + int(block["scale"])) / 2)


def ramp_from_top(plane, rows, columns, limit):
    """Return what the upper edge of a block adds to it."""
    outer, beyond, own, inner = plane[rows.start - 2 : rows.start + 2, columns]
    step = (beyond - own) - ((outer - beyond) + (own - inner)) / 4
    side = rows.stop - rows.start
    lift = step / 2 / (1 + (step / limit) ** 2 * side / 8)
    return np.outer(np.maximum(1 - (2 * np.arange(side) + 1) / side, 0) ** 2, lift)


def ramped(plane, code):
    out = plane.copy()
    for block in code.blocks[~code.blocks["sharp"]]:
        (rows, columns), limit = area(block), threshold(code, code.smoothing.ramp, block)
        for source, target, across, along, end in (
            (plane, out, rows, columns, code.layout.height),
            (plane.T, out.T, columns, rows, code.layout.width),
        ):
            if across.start > 0:
                target[across, along] += ramp_from_top(source, across, along, limit)
            if across.stop < end:
                flipped = slice(len(source) - across.stop, len(source) - across.start)
                target[::-1][flipped, along] += ramp_from_top(source[::-1], flipped, along, limit)
    return out


def shrunk_spectra(plane, code):
    """Filter a plane that has been cropped."""
    limits = np.zeros(plane.shape)  # 0 where it is sharp
    for block in code.blocks[~code.blocks["sharp"]]:
        limits[area(block)] = threshold(code, code.smoothing.shrinkage, block)
    padded = np.pad(plane, 7, "edge")
    spectra = dctn(sliding_window_view(padded, (8, 8))[::2], axes=(2, 3), norm="ortho")
    own = sliding_window_view(np.pad(limits, 7, "edge"), (8, 8))[::2, :, 4:5, 4:5]
    matrix_slope = (np.add.outer(range(8), range(8)) + 2) / 6
    gains = np.clip(spectra**2 / (np.maximum(own, 1e-9) ** 2 * matrix_slope) - 0.5, 0, 1)
    gains[..., 0, 0] = 1
    windows, sums = idctn(spectra * gains, axes=(2, 3), norm="ortho"), np.zeros_like(padded)
    down, across = windows.shape[:2]
    for row, column in np.ndindex(8, 8):
        sums[row : row + 2 * down : 2, column : column + across] += windows[..., row, column]
    return np.where(limits > 0, sums[7:-7, 7:-7] / 32, plane)


def smoothed(plane, code):
    """Return an attractor after both filters, cropped and unrounded."""
    plane = plane.astype(float)
    plane = ramped(plane, code) if code.smoothing.ramp else plane
    plane = plane[: code.layout.height, : code.layout.width]
    return shrunk_spectra(plane, code) if code.smoothing.shrinkage else plane
