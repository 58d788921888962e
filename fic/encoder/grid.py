"""`classic`'s exact search of the 8-pixel grid, in 96 multiplications a pair.

Folding (see `fic.encoder.near`) splits an 8×8 block into four parts of 16 numbers. A transpose
maps the even part and the odd part each onto itself, so each splits again, into 10 numbers that
it keeps and 6 that it negates. It swaps the other two parts. Eight short inner products, of 96
terms in all, then give all eight isometries' as signed sums; plain products would need 512.
"""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from fic.bitstream.blocks import GRID
from fic.encoder.near import LEAST_ENERGY, error_saved
from fic.jit import inline, kernel
from fic.model import CLASSIC_SIDE, FLIP_X, FLIP_Y, MARGIN, TRANSPOSE, Blocks, Floats, Layout
from fic.simd import LANES, Lanes, element, load, splat, store, where_greater
from fic.workers import Workers

AREA = CLASSIC_SIDE**2
#: Domains along each side of the window, which is 768 pixels. Beyond it, time would be quadratic.
WINDOW = 95
#: Ranges share a window in squares of this many pixels.
REGION = 256
#: Where each part starts among a block's 64 features.
EVEN_KEPT, EVEN_NEGATED, ODD_KEPT, ODD_NEGATED, ODD_X, ODD_Y = 0, 10, 16, 26, 32, 48
ENERGY, INVERSE_ENERGY = AREA, AREA + 1  # these follow a domain's features
MULTIPLY_ADDS = 96
