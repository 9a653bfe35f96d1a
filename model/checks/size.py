"""Whether a solve would fit in a PC's memory."""

import math
from collections.abc import Iterator

from model.case.dimensions import keys_of
from model.case.problems import Problem, Severity
from model.checks.subject import Subject

LARGE_GB, TOO_LARGE_GB = 4, 8
# The benchmark's cases take 3 kB a decision with many products, and 7 kB with many scenarios.
_BYTES_AT_REST, _BYTES_PER_DECISION = 3e8, 5e3


def _fits_in_memory(subject: Subject) -> Iterator[Problem]:
    products, plants, levels, periods, scenarios = subject.case.shape(keys_of("ijkts"))
    flows = products * plants * periods * scenarios
    lanes = int((subject.inputs.max_shipped > 0).sum()) * scenarios
    needed = (_BYTES_AT_REST + _BYTES_PER_DECISION * (flows * (levels + 3) + lanes)) / 1e9
    if needed > LARGE_GB:
        verdict = "The limit is {limit} GB." if needed > TOO_LARGE_GB else "It may be slow, or fail on a small PC."
        yield Problem(
            cause=f"Solving {products:,} products at {plants:,} plants over {periods:,} periods and {scenarios:,} "
            f"scenarios would take about {math.ceil(needed):,} GB of memory. {verdict.format(limit=TOO_LARGE_GB)}",
            remedy="Plan for groups of products, or for fewer periods or scenarios.",
            severity=Severity.ERROR if needed > TOO_LARGE_GB else Severity.WARNING,
            table="products",
        )


RULES = (_fits_in_memory,)
