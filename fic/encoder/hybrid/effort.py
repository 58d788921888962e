"""How widely `hybrid` searches at each effort."""

from typing import NamedTuple

import numpy as np

from fic.kernels.jit import inline


class Effort(NamedTuple):
    #: The survey weighs blocks of up to this aspect ratio, with up to this many predictions each.
    aspect: int
    surveyed: int
    #: A split is tried for real if the survey has it within this many bits of the best.
    margin: int
    #: Directions are swept at this stride, if it is above 0, and then refined from this step down.
    stride: int
    climb: int
    #: So many of the best predictions are tried with every transform.
    transformed: int
    #: At most so many go through the trellis, if within `closeness` times √bits of the best.
    finalists: int
    closeness: float
    #: Of the search for a shrunk domain, in shrunk pixels; 0 tries none.
    radius: int
    #: From 0 to 1, how freely the trellis and the estimates pass over small coefficients.
    shortcuts: float = 1.0
    #: While a trial is in the lead, the trellis runs so many times, each with the contexts that the
    #: last run's levels make.
    passes: int = 1
    #: The smoothing is judged on about so many strips of the plane.
    strips: int = 2
    #: Later blocks are predicted from this one, so without detail its error counts this many times.
    bare_weight: float = 1.06


EFFORTS = {
    1: Effort(2, 1, 0, 0, 0, 1, 1, 0.0, 0),
    2: Effort(4, 2, 0, 0, 1, 1, 1, 0.0, 0),
    3: Effort(4, 2, 2, 0, 2, 1, 2, 0.5, 2),
    4: Effort(4, 2, 4, 0, 2, 2, 2, 0.5, 2),
    5: Effort(4, 2, 7, 0, 4, 2, 3, 0.7, 2),
    6: Effort(4, 2, 10, 0, 4, 2, 4, 0.8, 2, strips=4),
    7: Effort(4, 2, 14, 16, 4, 3, 5, 1.0, 2, shortcuts=0.8, strips=4),
    8: Effort(4, 2, 16, 8, 4, 3, 6, 1.2, 2, shortcuts=0.5, passes=2, strips=4),
    9: Effort(4, 2, 48, 4, 2, 4, 7, 1.4, 2, shortcuts=0.0, passes=3, strips=8, bare_weight=1.02),
}
SKETCH = Effort(1, 1, 0, 0, 0, 0, 1, 0.0, 0)  # for rate control's drafts


@inline
def within(cost: float, margin: float, lambda_: float) -> float:
    """Return a cost plus a margin. An estimate's error grows with the square root of its bits."""
    return cost + margin * np.sqrt(cost * lambda_)
