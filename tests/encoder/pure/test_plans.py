import pytest

from fic.encoder.pure.plans import Search, plan_for


@pytest.mark.parametrize("effort", range(1, 10))
def test_every_run_of_passes_can_start_on_a_plane_without_a_partition(effort):
    plan = plan_for("adaptive", effort)
    assert plan.sketch and plan.closing
    for first, *_ in filter(None, plan):
        assert isinstance(first, Search) and first.coarser > 0
