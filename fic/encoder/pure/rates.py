"""How the pure modes answer to the coarseness, for rate control."""

from fic.encoder.frame import Rates

CLASSIC = Rates(
    usual_quality=92,
    levels_off=11,
    finest=1.0,
    near_enough=0.35,
    hold_within=0.08,
    lambda_share=0.2,
    most_tries=60,
    draft_gain=1.0,
)
ADAPTIVE = Rates(
    usual_quality=75,
    levels_off=4,
    finest=1.0,
    near_enough=0.35,
    hold_within=0.08,
    lambda_share=0.2,
    most_tries=60,
    draft_gain=1.2,
)
