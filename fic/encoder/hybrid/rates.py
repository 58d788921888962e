"""How `hybrid` answers to the coarseness, for rate control."""

from fic.encoder.frame import Rates

HYBRID = Rates(
    usual_quality=75,
    levels_off=0,
    finest=-1.5,
    near_enough=0.6,
    hold_within=0.19,
    lambda_share=0.66,
    draft_gain=1.35,
)
