"""The codec on a numba that fic does not know, and so through numba's public API alone.

That path is slow to compile, so one process does it all, without LLVM's optimiser. `hybrid` adds
minutes even so, and runs only with FIC_SLOW_TESTS=1. Run that before adding to `KNOWN_SERIES`.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import fic
from fic.picture.fidelity import psnr

ROOT = Path(__file__).parents[2]
MODES = ["classic", "adaptive", *(["hybrid"] if os.environ.get("FIC_SLOW_TESTS") else [])]
SCRIPT = """
import gc, pickle, sys, numba
gc.disable()
numba.__version__ = "0.999.0"
import fic.kernels.ahead
fic.kernels.ahead.MOST_CHILDREN = 1

pixels = pickle.load(sys.stdin.buffer)
files = [fic.encode(pixels, mode=mode, quality=50) for mode in sys.argv[1:]]
pickle.dump([(data, fic.decode(data)) for data in files], sys.stdout.buffer)
assert "fic.kernels.numba_internals" not in sys.modules
"""


def test_the_encoders_and_the_decoder_do_as_well_as_on_a_known_numba():
    pixels = np.asarray(Image.open(ROOT / "images" / "camera.png"))[100:164, 200:264]
    printed = subprocess.check_output(
        [sys.executable, "-c", SCRIPT, *MODES],
        input=pickle.dumps(pixels),
        cwd=ROOT,
        env=os.environ | {"NUMBA_OPT": "0"},
    )
    for mode, (data, decoded) in zip(MODES, pickle.loads(printed), strict=True):
        usual = fic.encode(pixels, mode=mode, quality=50)
        assert len(data) == pytest.approx(len(usual), rel=0.05)
        assert psnr(pixels, decoded) == pytest.approx(psnr(pixels, fic.decode(usual)), abs=0.3)
        assert np.abs(decoded.astype(int) - fic.decode(data)).max() <= 1
