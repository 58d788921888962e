"""A file's body: each plane's steps and smoothing, and then the coded stream."""

import io
from collections.abc import Sequence

import numpy as np

from fic.bitstream.container import Header, take
from fic.bitstream.stream import Spending, read_planes, write_planes
from fic.model.code import BLOCK, Layout, PlaneCode, Smoothing, Steps


def plane_layout(header: Header, plane: int) -> Layout:
    """Return the layout of plane 0 (luma), 1 or 2."""
    reduction = header.reduction(plane)
    return Layout.of(header.mode, -(-header.width // reduction), -(-header.height // reduction))


def write_body(header: Header, planes: Sequence[PlaneCode]) -> bytes:
    """Pack the planes. The second chroma plane must have the first one's steps."""
    settings: list[int] = []
    for index, plane in enumerate(planes):
        if index < 2:
            settings += plane.steps[: 1 + plane.layout.detail]
        settings.append(plane.smoothing.ramp << 4 | plane.smoothing.shrinkage)
    return bytes(settings) + write_planes(header.mode, planes).data


def read_body(header: Header, body: bytes) -> tuple[list[PlaneCode], Spending]:
    """Unpack the planes, and say what the stream's bits were spent on."""
    stream = io.BytesIO(body)
    blanks = []
    for index in range(header.planes):
        layout = plane_layout(header, index)
        if index < 2:
            steps = Steps(take(stream, 1)[0], take(stream, 1)[0] if layout.detail else 0)
        smoothing = Smoothing(*divmod(take(stream, 1)[0], 16))
        blanks.append(
            PlaneCode(layout, steps, np.zeros(0, BLOCK), np.zeros((0, 0), np.int16), smoothing)
        )
    return read_planes(header.mode, stream.read(), blanks)
