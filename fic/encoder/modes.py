"""Which encoder a mode has."""

from fic.encoder.frame import FrameEncoder
from fic.kernels.workers import Workers
from fic.options import EncodeOptions
from fic.picture import Picture


def encoder_for(picture: Picture, options: EncodeOptions, workers: Workers) -> FrameEncoder:
    """Return a new encoder. Only the chosen mode's is imported."""
    if options.chosen_mode == "hybrid":
        from fic.encoder.hybrid.frame import HybridEncoder

        return HybridEncoder(picture, options, workers)
    from fic.encoder.pure.frame import PureEncoder

    return PureEncoder(picture, options, workers)
