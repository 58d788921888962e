"""Which encoder a mode has, and how that answers to the coarseness."""

from fic.encoder.frame import FrameEncoder
from fic.encoder.hybrid.rates import HYBRID
from fic.encoder.pure.rates import ADAPTIVE, CLASSIC
from fic.kernels.workers import Workers
from fic.options import EncodeOptions
from fic.picture import Picture

RATES = {"classic": CLASSIC, "adaptive": ADAPTIVE, "hybrid": HYBRID}


def encoder_for(picture: Picture, options: EncodeOptions, workers: Workers) -> FrameEncoder:
    """Return a new encoder. Only the chosen mode's is imported."""
    if options.chosen_mode == "hybrid":
        from fic.encoder.hybrid.frame import HybridEncoder

        return HybridEncoder(picture, options, workers)
    from fic.encoder.pure.frame import PureEncoder

    return PureEncoder(picture, options, workers)
