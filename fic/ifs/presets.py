"""The classic systems."""

import math

from fic.errors import FicError
from fic.ifs.maps import AffineMap
from fic.ifs.system import IFS


def _similarity(scale: float, degrees: float, e: float, f: float) -> AffineMap:
    """Shrink, turn anticlockwise about the origin, and then move by (e, f)."""
    a, c = scale * math.cos(math.radians(degrees)), scale * math.sin(math.radians(degrees))
    return AffineMap(a, -c, c, a, e, f)


PRESETS = {
    "cantor": IFS(_similarity(1 / 3, 0, e, 0) for e in (0, 2 / 3)),
    "carpet": IFS(
        _similarity(1 / 3, 0, i / 3, j / 3) for j in range(3) for i in range(3) if (i, j) != (1, 1)
    ),
    "dragon": IFS([_similarity(math.sqrt(0.5), 45, 0, 0), _similarity(math.sqrt(0.5), 135, 1, 0)]),
    "fern": IFS(
        [
            AffineMap(0, 0, 0, 0.16, 0, 0),
            AffineMap(0.85, 0.04, -0.04, 0.85, 0, 1.6),
            AffineMap(0.2, -0.26, 0.23, 0.22, 0, 1.6),
            AffineMap(-0.15, 0.28, 0.26, 0.24, 0, 0.44),
        ],
        [0.01, 0.85, 0.07, 0.07],
    ),
    "koch": IFS(
        [
            _similarity(1 / 3, 0, 0, 0),
            _similarity(1 / 3, 60, 1 / 3, 0),
            _similarity(1 / 3, -60, 1 / 2, math.sqrt(3) / 6),
            _similarity(1 / 3, 0, 2 / 3, 0),
        ]
    ),
    "sierpinski": IFS(
        _similarity(1 / 2, 0, e, f) for e, f in [(0, 0), (1 / 2, 0), (1 / 4, math.sqrt(3) / 4)]
    ),
    "spiral": IFS([_similarity(0.93, 22, 0, 0), _similarity(0.2, 0, 1, 0)], [0.9, 0.1]),
    "square": IFS(_similarity(1 / 2, 0, e, f) for f in (0, 1 / 2) for e in (0, 1 / 2)),
}


def preset(name: str) -> IFS:
    """Return a classic system: cantor, carpet, dragon, fern, koch, sierpinski, spiral or square."""
    if not isinstance(name, str) or name.lower() not in PRESETS:
        raise FicError(f"there is no preset {name!r}; the presets are {', '.join(PRESETS)}")
    return PRESETS[name.lower()]
