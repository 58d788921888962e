import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fic.kernels.jit import kernel
from fic.model.code import DST_X, DST_XY, DST_Y, sides
from fic.model.dct import forward, inverse, new_transform
from tests.decoder.plain import basis
from tests.reference import noise, one_block


@kernel
def there(transform, block, pixels, spectrum):
    forward(transform, block, pixels, spectrum, sides(block))


@kernel
def back(transform, block, spectrum, rows, columns):
    inverse(transform, block, spectrum, rows, columns)


@pytest.mark.parametrize("kind", range(DST_XY + 1))
@pytest.mark.parametrize(("width", "height"), list(itertools.product([4, 16, 64], [4, 8, 32])))
def test_each_transform_is_orthonormal_and_as_the_format_says(width, height, kind):
    block = one_block(width=width, height=height, transform=kind)
    pixels, spectrum = noise((2, 64, 64))  # what lies around the corner must not matter
    corner = np.s_[:height, :width]
    expected = basis(height, kind & DST_Y) @ pixels[corner] @ basis(width, kind & DST_X).T
    there(new_transform(), block, pixels, spectrum)
    assert_allclose(spectrum[corner], expected, atol=0.01)
    assert not spectrum[:height, width:16].any()
    back(new_transform(), block, spectrum, height, width)
    assert_allclose(spectrum[corner], pixels[corner], atol=0.001)


@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (3, 17), (32, 2)])
def test_the_inverse_may_leave_out_high_frequencies_that_are_zero(rows, columns):
    spectrum = np.zeros((64, 64), np.float32)
    spectrum[:rows, :columns] = noise((rows, columns))
    expected = basis(32, False).T @ spectrum[:32] @ basis(64, False)
    back(new_transform(), one_block(width=64, height=32), spectrum, rows, columns)
    assert_allclose(spectrum[:32], expected, atol=0.001)
