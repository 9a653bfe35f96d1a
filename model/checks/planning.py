"""What a month's work leaves in a case: pins, and a period that rolling forward copied."""

from collections.abc import Iterator

import numpy as np

from model.case.axes import aligned, joined
from model.case.case import Case
from model.case.inputs import Inputs
from model.case.pins import pin_count, without_pins
from model.case.problems import Problem, Severity
from model.case.schema import COLUMNS, TABLE_OF


def pins_keep_to_the_limits(case: Case) -> Iterator[Problem]:
    """For a case that is sound without its pins."""
    if not pin_count(case):
        return
    free = Inputs.of(without_pins(case))
    ranges = {
        "pinned_price": ("min_price", *free.price_range),
        "pinned_sales": ("min_sales", free.min_sales, np.full(free.min_sales.shape, np.inf)),
        "pinned_make": ("min_make", free.min_make, free.max_make),
        "pinned_stock": ("min_stock", free.min_stock, free.max_stock),
    }
    for pin, (least, *ends) in ranges.items():
        if not case.entries[pin]:
            continue
        table, keys = TABLE_OF[pin], joined(TABLE_OF[pin].keys, TABLE_OF[least].keys)
        lowest, highest = (np.broadcast_to(aligned(end, TABLE_OF[least].keys, keys), case.shape(keys)) for end in ends)
        meant = np.where(case.applies(table), case.values(pin), np.nan)
        pinned = np.broadcast_to(aligned(meant, table.keys, keys), lowest.shape)
        outside = {}
        for cell in map(tuple, np.argwhere((pinned < lowest * (1 - 1e-12)) | (pinned > highest * (1 + 1e-12)))):
            names = dict(zip(keys, case.key_at(keys, cell), strict=True))
            outside[tuple(names[key] for key in table.keys)] = cell
        for key, cell in outside.items():
            is_low = pinned[cell] < lowest[cell]
            limit = f"least allowed, {lowest[cell]:.10g}" if is_low else f"most allowed, {highest[cell]:.10g}"
            yield Problem(
                cause=f"The pin of {pinned[cell]:.10g} is {'below' if is_low else 'above'} the {limit}.",
                remedy="Change or clear the pin, or widen that limit.",
                table=table.name,
                column=COLUMNS[pin].name,
                key=key,
            )


def copied_periods_are_reviewed(case: Case) -> Iterator[Problem]:
    for (period,), source in case.texts["copied_from"].items():
        yield Problem(
            cause=f"The figures of {period} are a copy of {source}, and have not been reviewed.",
            remedy="Check its forecast, then mark it as reviewed.",
            severity=Severity.WARNING,
            table="periods",
            key=(period,),
        )
