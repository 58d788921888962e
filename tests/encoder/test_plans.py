import pytest

from fic.encoder.plans import Search, plan_for


@pytest.mark.parametrize("effort", range(1, 10))
@pytest.mark.parametrize("mode", ["adaptive", "hybrid"])
def test_every_run_of_passes_can_start_on_a_plane_without_a_partition(mode, effort):
    plan = plan_for(mode, effort)
    assert plan.sketch and plan.closing
    for first, *_ in filter(None, plan):
        assert isinstance(first, Search) and first.reach > 0
