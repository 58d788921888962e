"""Version 2's alpha in plain Python, line by line as docs/format.md has it."""

from collections import defaultdict

import numpy as np


class Stream:
    def __init__(self, data):
        self.data, self.position = data + bytes(3), 4
        self.span, self.low = 1 << 32, int.from_bytes(self.data[:4])
        self.counts = defaultdict(lambda: [0, 0])

    def ask(self, *context):
        n = self.counts[context]
        bound = (self.span >> 16) * ((3 * n[1] + 1) * 65536 // (3 * sum(n) + 2))
        bit = self.low < bound
        self.span, self.low = (bound, self.low) if bit else (self.span - bound, self.low - bound)
        n[bit] += 1
        if sum(n) == 16384 or min(n) == 128:
            n[:] = (n[0] + 1) >> 1, (n[1] + 1) >> 1
        while self.span < 1 << 24:
            self.span, self.low = self.span << 8, (self.low << 8) + self.data[self.position]
            self.position += 1
        return bit

    def nonzero(self, name, most):
        negative, k, v = self.ask(name, 0), 1, 1
        while k < most and self.ask(name, k):
            k += 1
        for j in range(k - 2, -1, -1):
            v = 2 * v + self.ask("digit", k, j)
        return -v if negative else v


class Plane(Stream):
    def __init__(self, section, width):
        super().__init__(section[2:])
        self.lo, self.hi, self.width = section[0], section[1], width
        self.A, self.seen, self.distance, self.streak = [], defaultdict(int), width, 0

    @property
    def trust(self):
        return (self.streak >= 1) + (self.streak >= 3) + (self.streak >= 16)

    def kind(self, v):
        return {self.lo: 0, self.hi: 1}.get(v, 2)

    def run(self, x, y):
        A, i, width = self.A, len(self.A), self.width
        if y == 0 or x % 16 or x + 16 > width:
            return None
        run = [A[i - 1] if x else A[i - width]] * 16
        if A[i - width : i - width + 16] != run:
            return None
        start = i - self.distance
        foreseen = 16 <= self.distance <= i and A[start : start + 16] == run
        return run if self.ask("run", self.trust, foreseen) else None

    def sample(self, x, y):
        A, i, lo, hi, kind, trust = self.A, len(self.A), self.lo, self.hi, self.kind, self.trust

        def at(dx, dy, outside):
            inside = 0 <= x + dx < self.width and y + dy >= 0
            return A[i + dy * self.width + dx] if inside else outside

        n = at(0, -1, A[i - 1] if i else lo)
        w, nw, ne, nn = at(-1, 0, n), at(-1, -1, n), at(1, -1, n), at(0, -2, n)
        ww, nww, nnw = at(-2, 0, w), at(-2, -1, nw), at(-1, -2, nw)
        flat = w == n == nw == ne
        if not flat:
            key = w * 2**24 + n * 2**16 + nw * 2**8 + ne + (ww * 2**8 + nn) * 40503
            slot = (key * 0x1E3779B1 % 2**32) >> 16
            if self.streak == 0 and self.seen[slot]:
                self.distance = i - self.seen[slot]
            self.seen[slot] = i
        match = A[i - self.distance] if i >= self.distance else n

        g = w + n - nw
        zone = 1 + (g > lo) + (g > lo + 8) + (g >= hi - 8) + (g >= hi)
        more = (kind(match), 0) if trust else (kind(ww), kind(nn))
        c = zone * (2 in (kind(w), kind(n))), trust, kind(w), kind(n), kind(nw), kind(ne), more
        k = (kind(w) + (0 if self.ask("first", c) else 1 if self.ask("second", c) else 2)) % 3
        if k < 2:
            v = (lo, hi)[k]
        else:
            along, down = n - nw, w - nw
            b = ne - n - along, w - ww - along, n - nn - down
            m = down - ww + nww, along - nn + nnw
            v = self.level(min(max(g, lo + 1), hi - 1), match, (along, down), b, m)
        self.streak = self.streak + (not flat) if v == match else 0
        return [v]

    def level(self, guess, match, slopes, b, m):
        trust = self.trust
        activity = (abs(b[0]) + abs(m[0]) + abs(m[1]) + (abs(b[1]) + abs(b[2]) >> 1)).bit_length()
        shape = (0, *np.sign(slopes + b)) if activity < 3 else (activity, *np.sign(m))
        worth = trust > 1 or (trust == 1 and activity > 2) or activity > 4
        worth = worth and match != guess and self.kind(match) == 2
        if worth and self.ask("matched", trust, activity):
            return match
        if self.ask("exact", shape, trust if match == guess else 0):
            return guess
        return (guess + self.nonzero(("residual", shape), 8)) % 256


def plain_alpha(section, width, height):
    if len(section) in (1, width * height):
        return np.resize(list(section), (height, width))
    plane, source = Plane(section, width), 0
    for y in range(height):
        if y and plane.ask("repeat", source < y - 1):
            if not plane.ask("same"):
                source += plane.nonzero("source", 32)
            assert 0 <= source < y
            plane.A += plane.A[source * width : (source + 1) * width]
        else:
            source = y
            while (x := len(plane.A) - y * width) < width:
                plane.A += plane.run(x, y) or plane.sample(x, y)
    assert plane.position == len(plane.data)
    return np.reshape(plane.A, (height, width))
