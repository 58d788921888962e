import pytest
from skimage import data

import fic
from fic.encoder.pure.plans import Quantise, Split, Trial, plan_for
from fic.picture.fidelity import psnr


@pytest.mark.parametrize("effort", range(1, 10))
def test_maps_are_refitted_after_the_last_brightness_has_been_rounded(effort):
    closing = plan_for("adaptive", effort).closing
    searches = [step.search if isinstance(step, Trial) else step for step in closing]
    [place] = [place for place, step in enumerate(searches) if isinstance(step, Quantise)]
    assert searches[place + 1 :]
    assert not any(isinstance(step, Split) for step in searches[place:])


@pytest.mark.parametrize("mode", ["classic", "adaptive"])
def test_more_effort_gives_a_better_file(mode):
    pixels, scores = data.camera()[60:252, 130:322], []
    for effort in 1, 5, 9:
        file = fic.encode(pixels, mode=mode, quality=70, effort=effort)
        scores.append(psnr(pixels, fic.decode(file)) + 3 * -len(file) / 3000)  # about the slope
    assert scores == sorted(scores)
