"""Whole numbers on a logarithmic scale, for kernels."""

from numba.cpython.unsafe.numbers import leading_zeros

from fic.kernels.jit import inline, integer


@inline
def bit_length(value: int) -> int:
    """Return `value.bit_length()`, of a value from 0 up."""
    return 64 - leading_zeros(integer(value))


@inline
def half_octaves(value: int) -> int:
    """Number the classes 0, 1, 2, 3, 4–5, 6–7, 8–11, 12–15, 16–23 and so on."""
    shift = max(bit_length(value) - 2, 0)
    return 2 * shift + (value >> shift)
