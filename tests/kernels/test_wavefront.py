import itertools
import time

import pytest

from fic.kernels.wavefront import run_wavefront
from fic.kernels.workers import Workers


@pytest.mark.parametrize("threads", [1, 4])
@pytest.mark.parametrize(("shape", "lag"), [((5, 7), 2), ((6, 1), 2), ((1, 6), 2), ((4, 5), 8)])
def test_each_tile_is_done_once_after_all_that_it_may_read(threads, shape, lag):
    done = []

    def job(row, column):
        assert column == 0 or (row, column - 1) in done
        assert row == 0 or (row - 1, min(column + lag, shape[1]) - 1) in done
        time.sleep(0.001 * ((3 * row + column) % 3))
        done.append((row, column))

    with Workers(threads) as workers:
        run_wavefront(workers, shape, lag, lambda: job)
    assert sorted(done) == list(itertools.product(*map(range, shape)))


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_a_failure_stops_every_thread(error):
    done = []

    def job(row, column):
        if (row, column) == (1, 3):
            raise error
        done.append(row)

    with Workers(3) as workers, pytest.raises(error):
        run_wavefront(workers, (40, 9), 2, lambda: job)
    assert max(done) < 4
