"""A slow, plain .fic decoder, written from docs/format.md alone. It shares no code with fic.

Names follow that page. It assumes a good file, and checks only what is cheap to check.
"""

import bz2
import io
import lzma
import zlib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import dctn, idctn

PRIORS = Path(__file__).parents[2] / "fic" / "bitstream" / "priors.txt"
CLASSIC, ADAPTIVE, HYBRID = range(3)
TILE_SIDE = (8, 64, 64)
SMALLEST_SIDE = (8, 2, 4)
START = (0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512)
EXTRA = (0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 6, 7, 8, 15)


def clamp(v, a, b):
    return min(max(v, a), b)


def bits(v):
    return v.bit_length()


def scale(v):
    s = max(bits(v) - 2, 0)
    return 2 * s + (v >> s)


# Arithmetic decoding


class Stream:
    def __init__(self, data):
        self.data, self.position = data, 0
        self.span, self.low = 1 << 32, int.from_bytes(self.byte() for _ in range(4))
        self.weights = {}
        for line in PRIORS.read_text().splitlines():
            if not line.startswith("#"):
                name, numbers = line.split(":")
                group, n = name.rsplit(" ", 1)
                row = [2048 * int(number) for number in numbers.split()]
                self.weights[group, int(n)] = row + [0] * (16 - len(row))
        self.P, e = [], 1 << 32
        for _ in range(641):
            self.P.append((1 << 48) // ((1 << 32) + e))
            e = (e * 64520) >> 16

    def byte(self):
        self.position += 1
        return self.data[self.position - 1] if self.position <= len(self.data) else 0

    def bit(self, p):
        bound = (self.span >> 16) * p
        if self.low < bound:
            bit, self.span = 1, bound
        else:
            bit, self.span, self.low = 0, self.span - bound, self.low - bound
        while self.span < 1 << 24:
            self.span, self.low = self.span << 8, (self.low << 8) + self.byte()
        return bit

    def flag(self, rows, column):
        """Decode one bit. `rows` gives a row's number for each group's name."""
        weights = [self.weights[row] for row in rows.items()]
        odds = clamp((512 + sum(row[column] for row in weights)) >> 10, -640, 640)
        p = self.P[odds] if odds >= 0 else 65536 - self.P[-odds]
        bit = self.bit(p)
        for row in weights:
            row[column] += (((bit << 16) - p) * 24 + 2048) >> 12
        return bit

    def raw(self, n):
        v = 0
        for _ in range(n):
            v = 2 * v + self.bit(32768)
        return v

    def choice(self, rows, n):
        v = 0
        while v < n - 1 and self.flag(rows, v):
            v += 1
        return v

    def number(self, rows):
        k = self.choice(rows, 16)
        return START[k] + self.raw(EXTRA[k])

    def signed(self, rows):
        v = self.number(rows)
        return -v if v and self.flag(rows, 15) else v


# Blocks


@dataclass
class Block:
    x: int
    y: int
    w: int
    h: int
    # The surroundings, as at x = y = 0.
    fit: int = 12
    maps: int = 0
    busy: int = 0
    guess: int = 2048
    spread: int = 11
    slope: int = 5
    # What the stream says.
    contrast: int = 0
    grid: int = 0
    isometry: int = 0
    dx: int = 0
    dy: int = 0
    levels: np.ndarray | None = None
    activity: int = 0
    brightness: int = 0

    def __post_init__(self):
        self.cw, self.ch = bits(self.w) - 2, bits(self.h) - 2
        self.area = self.cw + self.ch
        self.pixels = np.s_[self.y : self.y + self.h, self.x : self.x + self.w]


class Plane:
    """A plane's size and settings, and after `read` its blocks."""

    def __init__(self, mode, chroma, W, H, B, D, smoothing):
        self.mode, self.kind = mode, 2 * mode + chroma
        self.W, self.H, self.B, self.D = W, H, B, D
        self.ramp_strength, self.shrinkage_strength = divmod(smoothing, 16)
        self.blocks = []
        self.cover = np.empty((H, W), object)

    def at(self, x, y):
        return self.cover[min(y, self.H - 1), min(x, self.W - 1)]

    def step(self, block):
        return max((self.B * (181 if block.area & 1 else 256)) >> (11 + block.area // 2), 1)

    def read(self, stream):
        side = TILE_SIDE[self.mode]
        for y in range(0, self.H, side):
            for x in range(0, self.W, side):
                self.read_node(stream, x, y, side, side)

    def read_node(self, stream, x, y, w, h):
        if x >= self.W or y >= self.H:
            return
        block = Block(x, y, w, h)
        if x or y:
            self.look_around(block)
        rows = {
            "split shape": 6 * block.ch + block.cw,
            "split fit": block.fit,
            "split kind": 11 * self.kind + block.area,
            "split spread": 3 * block.spread + block.area // 4,
        }
        may_width = w > SMALLEST_SIDE[self.mode] and h <= 2 * w
        may_height = h > SMALLEST_SIDE[self.mode] and w <= 2 * h
        if not ((may_width or may_height) and stream.flag(rows, 0)):
            self.read_block(stream, block)
        elif stream.flag(rows, 1) if may_width and may_height else may_height:
            self.read_node(stream, x, y, w, h // 2)
            self.read_node(stream, x, y + h // 2, w, h // 2)
        else:
            self.read_node(stream, x, y, w // 2, h)
            self.read_node(stream, x + w // 2, y, w // 2, h)

    def look_around(self, block):
        x, y, w, h, step = block.x, block.y, block.w, block.h, self.step(block)

        def pair(i, j):
            above = self.at(x + i, y - 1) if y > 0 else self.at(x - 1, y + j)
            return above, self.at(x - 1, y + j) if x > 0 else above

        def side(a, b):
            return clamp(bits(a) - bits(b), -2, 2) + 2

        def strength(other):
            return min((abs(other.contrast) + 1) >> 1, 2)

        eight = [other for k in (1, 3, 5, 7) for other in pair((k * w) >> 3, (k * h) >> 3)]
        brightnesses = [other.brightness for other in eight]
        upper, lower = sum(brightnesses[0::2]), sum(brightnesses[1::2])
        block.busy = min(scale(sum(other.activity for other in eight) >> 4), 11)
        block.spread = min(scale(2 * (max(brightnesses) - min(brightnesses)) // step), 11)

        above, left = pair(0, 0)
        corner = self.at(x - 1, y - 1) if x > 0 and y > 0 else above
        rise = (upper + lower - 8 * corner.brightness) >> 3
        block.guess = (upper * w + lower * h) // (4 * (w + h)) + (rise >> 2)
        s = min(bits(2 * abs(rise) // step), 5)
        block.slope = 5 + s if rise > 0 else 5 - s
        block.fit = 5 * side(above.w, w) + side(left.h, h)
        block.maps = 3 * strength(above) + strength(left)

    def read_block(self, stream, block):
        rows = {
            "map kind": 11 * self.kind + block.area,
            "map neighbours": 9 * self.mode + block.maps,
            "map spread": 3 * block.spread + block.area // 4,
            "map activity": block.busy,
        }
        if stream.flag(rows, 0):
            block.grid = stream.flag(rows, 1) if self.mode == CLASSIC else 0
            self.read_map(stream, block)
        if self.mode == HYBRID and stream.flag(rows, 2 + (block.contrast != 0)):
            self.read_detail(stream, block)
        rows = {
            "brightness kind": 11 * self.kind + block.area,
            "brightness spread": block.spread,
            "brightness block": 6 * min(abs(block.contrast), 4)
            + min(scale(block.activity) // 2, 5),
            "brightness slope": block.slope,
        }
        block.brightness = clamp(block.guess + self.step(block) * stream.signed(rows), 0, 4080)
        self.blocks.append(block)
        self.cover[block.pixels] = block

    def read_map(self, stream, block):
        cw, ch, grid = block.cw, block.ch, block.grid
        rows = {"isometry shape": 6 * ch + cw, "isometry kind": 2 * self.kind + grid}
        block.isometry = stream.choice(rows, 8)
        turn = (block.isometry > 0) + (block.isometry > 3)
        family = 3 if grid else self.mode

        def offset(side, axis, other):
            rows = {
                "offset side": 2 * side + min(turn, 1),
                "offset kind": 2 * (3 * family + turn) + axis,
                "offset other": 9 * grid + other,
            }
            return stream.signed(rows)

        a = offset(cw, 0, 0)
        b = offset(ch, 1, 1 + min(bits(abs(a)), 7))
        block.dx, block.dy = (clamp(4 * v + 2 if grid else v, -32767, 32767) for v in (a, b))

        rows = {
            "contrast kind": 11 * self.kind + block.area,
            "contrast map": 6 * turn + min(bits(abs(a) + abs(b)), 5),
            "contrast spread": block.spread,
        }
        magnitude = 1 + stream.choice(rows, 8)
        block.contrast = -magnitude if stream.flag(rows, 7) else magnitude

    def read_detail(self, stream, block):
        w, h = block.w, block.h
        block.levels = np.zeros((h, w), int)
        M, R, C, recent, state = defaultdict(int), [0] * h, [0] * w, 0, 0
        for _, v, u in sorted((v * w + u * h, v, u) for v in range(h) for u in range(w))[1:]:
            near = 2 * (M[v, u - 1] + M[v - 1, u]) + M[v - 1, u - 1] + M[v - 1, u + 1]
            near += M[v, u - 2] + M[v - 2, u]
            near = near if near < 8 else min(scale(near) + 2, 19)
            diagonal = min(scale(v + u), 8) - 1
            frequency = (((v << 5) >> block.ch) + ((u << 5) >> block.cw)) // 6
            rows = {
                "level near": near,
                "level place": 16 * ((block.area - 2) // 2) + 2 * diagonal + (v == 0 or u == 0),
                "level frequency": 16 * (self.kind & 1) + min(frequency, 15),
                "level recent": min(scale(recent >> 5), 19),
                "level lines": 6 * min(bits(R[v] >> 4), 5) + min(bits(C[u] >> 4), 5),
                "level around": 4 * block.busy + 2 * (block.contrast != 0) + (diagonal > 2),
            }
            q, m = state & 1, 0
            while m < 7 and stream.flag(rows, 2 * m + q):
                m += 1
            if m == 7:
                m = min(7 + stream.number({"level tail": near}), 16383)

            M[v, u] = min(m, 63)
            R[v] += (256 * min(m, 4) - R[v]) >> 2
            C[u] += (256 * min(m, 4) - C[u]) >> 2
            recent += (4096 * min(m, 4) - recent) >> 4
            state = (state >> 1) ^ (9 * q) ^ (2 * (m & 1))
            if m > 0:
                block.levels[v, u] = q - 2 * m if stream.raw(1) else 2 * m - q
                if stream.flag(rows, 14 + (m > 1)):
                    break
        block.activity = (256 * int(np.count_nonzero(block.levels)) + w * h - 1) // (w * h)


# The attractor


def shrink(canvas, plane):
    w, h = (plane.W + 1) // 2, (plane.H + 1) // 2
    return canvas[: 2 * h, : 2 * w].reshape(h, 2, w, 2).mean(axis=(1, 3))


def mirrored(start, count, size):
    i = np.arange(start, start + count) % (2 * size)
    return np.minimum(i, 2 * size - 1 - i)


def turned_domain(shrunk, block):
    height, width = shrunk.shape
    dw, dh = (block.h, block.w) if block.isometry & 4 else (block.w, block.h)
    left = clamp(((2 * block.x + block.w - 2 * dw) >> 2) + block.dx, -64, width)
    top = clamp(((2 * block.y + block.h - 2 * dh) >> 2) + block.dy, -64, height)
    domain = shrunk[np.ix_(mirrored(top, dh, height), mirrored(left, dw, width))]
    if block.isometry & 4:
        domain = domain.T
    if block.isometry & 1:
        domain = domain[:, ::-1]
    if block.isometry & 2:
        domain = domain[::-1]
    return domain


def attractor(plane):
    """The fixed point, on a canvas with room for the blocks that hang over the edge."""
    base = np.zeros((plane.H + 64, plane.W + 64))
    for block in plane.blocks:
        base[block.pixels] = block.brightness / 16
        if block.levels is not None:
            base[block.pixels] += idctn(block.levels * plane.D / 64, norm="ortho")
    canvas = base.copy()
    for _ in range(100):
        shrunk = shrink(canvas, plane)
        for block in plane.blocks:
            if block.contrast:
                domain = turned_domain(shrunk, block)
                mapped = base[block.pixels] + block.contrast / 4 * (domain - domain.mean())
                canvas[block.pixels] = mapped.clip(-4096, 4096)
        if np.abs(shrink(canvas, plane) - shrunk).max() < 1 / 32:
            break
    return canvas


# Smoothing


def threshold(plane, strength):
    return plane.B / 64 * 2 ** ((strength - 10) / 2)


def add_ramps(canvas, plane):
    T = threshold(plane, plane.ramp_strength)
    result = canvas.copy()

    def ramp(source, target, lines, first, n, size):
        """The two edges of a block that covers `n` columns from `first`, on the rows `lines`."""
        for edge, inwards in ((first, 1), (first + n - 1, -1)):
            if 0 <= edge - inwards < size:
                q1, q0, p0, p1 = (source[lines, edge + k * inwards] for k in (-2, -1, 0, 1))
                d = 1.25 * (q0 - p0) + 0.25 * (p1 - q1)
                lift = 0.5 * d / (1 + d**2 * n / (8 * T**2))
                for k in range(n // 2):
                    target[lines, edge + k * inwards] += lift * (1 - (2 * k + 1) / n) ** 2

    for block in plane.blocks:
        rows, columns = block.pixels
        ramp(canvas, result, rows, block.x, block.w, plane.W)
        ramp(canvas.T, result.T, columns, block.y, block.h, plane.H)
    return result


def shrink_coefficients(pixels, plane):
    T = threshold(plane, plane.shrinkage_strength)
    extended = np.pad(pixels, 7, mode="edge")
    c = dctn(sliding_window_view(extended, (8, 8))[::2], axes=(2, 3), norm="ortho")
    v, u = np.indices((8, 8))
    gain = (c**2 / (T**2 * (v + u + 2) / 6) - 0.5).clip(0, 1)
    gain[..., 0, 0] = 1
    windows = idctn(c * gain, axes=(2, 3), norm="ortho")
    total = np.zeros_like(extended)
    for row, x in np.ndindex(windows.shape[:2]):
        total[2 * row : 2 * row + 8, x : x + 8] += windows[row, x]
    return total[7:-7, 7:-7] / 32


def draw(plane):
    canvas = attractor(plane)
    if plane.ramp_strength:
        canvas = add_ramps(canvas, plane)
    pixels = canvas[: plane.H, : plane.W]
    return shrink_coefficients(pixels, plane) if plane.shrinkage_strength else pixels


# Pixels


def enlargement(size):
    """The matrix that takes `(size + 1) // 2` samples to `size`."""
    i, j = np.indices((size, (size + 1) // 2))
    t = j + 0.5 - (i + 0.5) / 2
    weights = np.sinc(t) * np.sinc(t / 3) * (np.abs(t) < 3)
    return weights / weights.sum(axis=1, keepdims=True)


def to_rgb(Y, U, V, half_chroma):
    if half_chroma:
        U, V = (enlargement(Y.shape[0]) @ c @ enlargement(Y.shape[1]).T for c in (U, V))
    U, V = U - 128, V - 128
    return [Y + 1.5**0.5 * U + 0.5**0.5 * V, Y - 2**0.5 * V, Y - 1.5**0.5 * U + 0.5**0.5 * V]


# Alpha


def unpack_alpha(section, width, height):
    method = section[0]
    if len(section) == 1:
        return np.full((height, width), method)
    data = section[3:] if method & 4 else section[1:]
    if method >> 3 == 0:
        data = zlib.decompress(data, wbits=-15)
    elif method >> 3 == 1:
        data = bz2.decompress(data)
    else:
        filters = [{"id": lzma.FILTER_LZMA2, "dict_size": 4 << 20}]
        data = lzma.decompress(data, lzma.FORMAT_RAW, filters=filters)
    samples = np.frombuffer(data, np.uint8).reshape(height, -1)
    if method & 4:
        samples = np.unpackbits(samples, axis=1)[:, :width]
    if method & 1:
        samples = samples.cumsum(axis=1) % 256
    if method & 2:
        samples = samples.cumsum(axis=0) % 256
    return np.array(list(section[1:3]))[samples & 1] if method & 4 else samples


# Container


class Contents(NamedTuple):
    planes: list[Plane]
    half_chroma: bool
    alpha: bytes | None
    profile: bytes | None


def read_size(file):
    size = 0
    for shift in range(0, 35, 7):
        (byte,) = file.read(1)
        size |= (byte & 127) << shift
        if byte < 128:
            return size
    raise ValueError("a size of more than five bytes")


def read_step(file):
    (c,) = file.read(1)
    return (16 + (c & 15)) << (c >> 4)


def parse(data):
    file = io.BytesIO(data[:-4])
    if file.read(5) != b"\x89FIC\x01" or zlib.crc32(data[:-4]) != int.from_bytes(data[-4:]):
        raise ValueError("not a whole .fic file of version 1")
    (flags,) = file.read(1)
    mode, colour, half_chroma = flags & 3, bool(flags & 4), bool(flags & 8)
    W, H = read_size(file), read_size(file)
    profile = zlib.decompress(file.read(read_size(file)), wbits=-15) if flags & 32 else None
    alpha = file.read(read_size(file)) if flags & 16 else None

    planes = []
    for n in range(3 if colour else 1):
        if n == 1 and half_chroma:
            W, H = (W + 1) // 2, (H + 1) // 2
        if n < 2:
            B = read_step(file)
            D = read_step(file) if mode == HYBRID else None
        planes.append(Plane(mode, n > 0, W, H, B, D, smoothing=file.read(1)[0]))

    stream = Stream(file.read())
    for plane in planes:
        plane.read(stream)
    if stream.position != len(stream.data) + 3:
        raise ValueError("the stream does not end with its last block")
    return Contents(planes, half_chroma, alpha, profile)


def decode(data):
    """The pixels, of shape (H, W) or (H, W, 2 to 4), and the ICC profile or None."""
    planes, half_chroma, alpha, profile = parse(data)
    channels = [draw(plane) for plane in planes]
    if len(channels) == 3:
        channels = to_rgb(*channels, half_chroma)
    if alpha is not None:
        channels.append(unpack_alpha(alpha, planes[0].W, planes[0].H))
    pixels = np.dstack(channels) if len(channels) > 1 else channels[0]
    return (pixels + 0.5).clip(0, 255).astype(np.uint8), profile
