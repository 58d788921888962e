import pytest

from fic.bitstream.contexts import priors
from fic.encoder.hybrid.workspace import new_workspace


@pytest.fixture
def work():
    return new_workspace(priors())
