import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.fft import dctn

from fic.kernels.jit import kernel
from fic.model.dct import forward, inverse, new_transform
from tests.reference import noise


@kernel
def there_and_back(transform, pixels, width, height, spectrum, restored):
    forward(transform, pixels, width, height, spectrum)
    inverse(transform, spectrum, width, height, restored)


@pytest.mark.parametrize(("width", "height"), list(itertools.product([2, 4, 16, 64], [2, 8, 32])))
def test_the_transform_is_the_orthonormal_dct(width, height):
    pixels, spectrum, restored = noise((3, 64, 64))  # what lies around the corner must not matter
    there_and_back(new_transform(), pixels, width, height, spectrum, restored)
    corner = np.s_[:height, :width]
    assert_allclose(spectrum[corner], dctn(pixels[corner].astype(float), norm="ortho"), atol=0.01)
    assert not spectrum[:height, width:16].any()
    assert_allclose(restored[corner], pixels[corner], atol=0.001)
