"""Fuzz `build` with altered tables, under numba's bounds checks.

    python -m tests.lab.fuzz SEED COUNT

Each table must give a file that holds it, or a FicError of one line. Anything else, be it a
warning, a hang or a crash, ends the run.
"""

# isort: off
# This comes first, as it sets up numba.
from tests.format.fuzz import HANG_SECONDS, require_bounds_checks

# isort: on
import argparse
import faulthandler
import json
import warnings
from collections import Counter

import numpy as np

from tests.lab.altered import altered, exercise


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("seed", type=int)
    parser.add_argument("count", type=int)
    arguments = parser.parse_args()
    faulthandler.enable()
    warnings.simplefilter("error", RuntimeWarning)
    require_bounds_checks()

    outcomes = Counter()
    for index in range(arguments.count):
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        try:
            outcomes[exercise(*altered(np.random.default_rng([arguments.seed, index])))] += 1
        except BaseException as error:
            error.add_note(f"in table {index} of seed {arguments.seed}")
            raise
    print(json.dumps(outcomes))


if __name__ == "__main__":
    main()
