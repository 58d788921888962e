import numpy as np
from skimage import data

from fic.encoder.pure.plans import CHECK, FLAT, Aim, ChooseSmoothing, Refit, Split, Trial
from fic.encoder.pure.trials import bit_costs, common_regions, spliced
from tests.encoder.pure.planes import cost_of, encoded
from tests.reference import area

PIXELS = data.camera()[60:190, 130:280]
OPENING = [FLAT, Split(coarser=2.0), ChooseSmoothing(), Aim(), Refit()]


def code_after(*steps):
    return encoded(PIXELS, "adaptive", *OPENING, *steps)


def test_a_step_that_makes_the_code_worse_is_dropped_and_a_good_one_is_kept():
    ruin = Refit(contrast_penalty=10.0)
    before = code_after().blocks.tolist()
    assert code_after(CHECK, ruin).blocks.tolist() != before
    assert code_after(CHECK, ruin, CHECK).blocks.tolist() == before
    assert cost_of(code_after(ruin, CHECK, Refit(), CHECK)) < 0.9 * cost_of(code_after(ruin))


def test_a_trial_gains_more_than_the_same_search_unchecked():
    settled, search = [Aim(), Split(), Refit()] * 3, Split(inertia=0.3)
    tried, unchecked = (
        code_after(*settled, Trial(search, 1.4, 6)),
        code_after(*settled, Aim(), search),
    )
    assert cost_of(tried) < min(cost_of(code_after(*settled)), cost_of(unchecked))


def test_two_codes_can_be_spliced_at_the_nodes_that_they_share():
    old, new = code_after(), code_after(Aim(), Split(inertia=0.3))
    regions = common_regions(old.blocks, new.blocks, old.layout)
    assert 0 < regions.differ.sum() < regions.of_old.max()
    nothing = np.zeros_like(regions.differ)
    assert spliced(old.blocks, new.blocks, regions, nothing).tolist() == old.blocks.tolist()
    fields = ["x", "y", "width", "height", "path", "contrast", "isometry", "dx", "dy"]
    changed = spliced(old.blocks, new.blocks, regions, regions.differ)
    assert changed[fields].tolist() == new.blocks[fields].tolist()

    cover = np.zeros(old.layout.padded_shape, int)
    for block in spliced(old.blocks, new.blocks, regions, np.arange(len(nothing)) % 2 == 0):
        cover[area(block)] += 1
    assert (cover[: len(PIXELS), : PIXELS.shape[1]] == 1).all()


def test_the_squares_bits_add_up_to_about_the_streams():
    plane = code_after()
    bits, model = plane.count_bits()
    assert 0.95 < (bit_costs(plane.partition, model).sum() - 0.6 * len(plane.blocks)) / bits < 1.02
