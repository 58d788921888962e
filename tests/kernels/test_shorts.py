import os
import subprocess
import sys

import numpy as np
from numpy.testing import assert_array_equal

from fic.kernels.jit import kernel
from fic.kernels.shorts import as_lanes, load_shorts, pair_products
from fic.kernels.simd import LANES, store


@kernel
def calculate(operands, factors, out):
    a, b = load_shorts(operands, 0, 0), load_shorts(operands, 1, 0)
    for row, result in enumerate((a + b, a - b, abs(a), max(a, b), pair_products(a, factors))):
        store(out, row, 0, as_lanes(result))


def test_each_operation_matches_numpy():
    a, b = operands = np.random.default_rng(0).integers(-32767, 32767, (2, LANES), np.int16)
    factors, out = np.uint8([230, 17, 230, 17]), np.zeros((5, LANES), np.float32)
    calculate(operands, factors.view(np.uint32)[0], out)
    products = a.view(np.int8).reshape(LANES, 2) @ factors[:2].astype(int)
    assert_array_equal(out, [a + b, a - b, abs(a), np.maximum(a, b), products])


def test_a_processor_without_avx2_gives_the_same():
    script = f"import runpy; runpy.run_path({__file__!r})['test_each_operation_matches_numpy']()"
    variables = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    assert subprocess.run([sys.executable, "-c", script], env=variables).returncode == 0
