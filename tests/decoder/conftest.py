import numpy as np
import pytest

from fic.bitstream.body import read_body
from fic.bitstream.container import split
from tests.format.made_up import made_up_file


@pytest.fixture
def made_up():
    """Make a tame file with every tool, and return it and its planes' codes."""

    def make(mode, size, seed=0, **fields):
        rng = np.random.default_rng(seed)
        data = made_up_file(rng, mode, size, tame=True, every_tool=True, **fields)
        sections = split(data)
        return data, list(read_body(sections.header, sections.body))

    return make
