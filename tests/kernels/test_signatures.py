from typing import Annotated, Any, NamedTuple

import numba
import numpy as np
import pytest
from numpy.typing import NDArray

from fic.kernels.signatures import Array1D, Array3D, signature_of

RECORD = np.dtype([("x", np.int32), ("y", np.uint8)], align=True)
Records = Annotated[Array1D[np.void], RECORD]


class Bundle(NamedTuple):
    size: tuple[int, int]
    record: Annotated[Any, RECORD]


@pytest.mark.parametrize(
    ("hint", "value"),
    [
        (int, 1),
        (float, 1.0),
        (bool, True),
        (NDArray[np.int16], np.zeros((2, 2), np.int16)),
        (Array3D[np.float32], np.zeros((2, 2, 2), np.float32)),
        (Records, np.zeros(2, RECORD)),
        (Annotated[Records, 2], np.zeros((2, 2), RECORD)),
        (Bundle, Bundle((1, 2), np.zeros(1, RECORD)[0])),
    ],
)
def test_an_annotation_gives_the_type_that_numba_finds_for_such_a_value(hint, value):
    def function(plain: hint, optional: hint | None): ...

    found = numba.typeof(value)
    assert signature_of(function) == (found, found)
    assert signature_of(function, with_none=True) == (found, numba.typeof(None))


@pytest.mark.parametrize("hint", [Any, NDArray[np.void]])
def test_a_record_needs_its_dtype(hint):
    def function(record: hint): ...

    with pytest.raises(TypeError, match="which record"):
        signature_of(function)
