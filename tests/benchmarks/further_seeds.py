"""Runs the comparison with SCIP on more seeds than the tests have time for.

OPENBLAS_NUM_THREADS=1 python -m tests.benchmarks.further_seeds FIRST LAST
"""

import logging
import sys
import time

from tests.model.solve.test_against_scip import compare_with_scip, mixture


class _Raise(logging.Handler):
    def emit(self, record):
        raise AssertionError(record.getMessage())


def main(first, last):
    logging.getLogger("model").addHandler(_Raise(logging.ERROR))
    with_plan, failed = 0, []
    for seed in range(first, last + 1):
        started = time.process_time()
        try:
            with_plan += compare_with_scip(seed, mixture(seed), seconds_to_prove=3)
        except Exception as error:
            failed.append(seed)
            print(seed, "+".join(mixture(seed)), repr(error), f"{time.process_time() - started:.0f} s", flush=True)
    print(f"{last + 1 - first} seeds, {with_plan} agreed on a plan, {len(failed)} failed: {failed}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
