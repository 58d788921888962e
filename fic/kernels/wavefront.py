"""Share out tiles that depend on those above them and to their left."""

import threading
from collections.abc import Callable

from fic.kernels.workers import Workers

TileJob = Callable[[int, int], None]  # is told a tile's row and column


def run_wavefront(
    workers: Workers, shape: tuple[int, int], lag: int, new_job: Callable[[], TileJob]
) -> None:
    """Do each tile of (rows, columns) once the row above is `lag` ahead of it, or finished.

    Each thread makes a job of its own, and always takes the highest tile that is ready.
    """
    rows, columns = shape
    done, busy = [0] * rows, set[int]()
    change = threading.Condition()
    top = 0  # the first row that is unfinished

    def ready_row() -> int | None:
        for row in range(top, rows):
            if row > top and done[row - 1] < min(done[row] + lag, columns):
                if not done[row]:
                    break
            elif row not in busy:
                return row
        return None

    def work() -> None:
        nonlocal top
        try:
            job = new_job()
            while True:
                with change:
                    while (row := ready_row()) is None:
                        if top >= rows:
                            return
                        change.wait()
                    busy.add(row)
                job(row, done[row])
                with change:
                    busy.remove(row)
                    done[row] += 1
                    top += done[row] == columns
                    change.notify_all()
        except BaseException:
            with change:
                top = rows
                change.notify_all()
            raise

    workers.each(*[work] * min(workers.threads, rows))
