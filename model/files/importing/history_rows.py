"""Makes one row for each period of a history that has subtotals, or a line for each order."""

import re
from collections.abc import Sequence
from statistics import mode
from typing import NamedTuple

import numpy as np

from model.files.sheets.findings import Findings
from model.files.sheets.name_index import mentions_total
from model.files.sheets.subtotals import group_size
from model.text.periods import Span, is_period, place_of

_YEAR = re.compile(r"(?:19|20)[0-9]{2}")


class HistoryLine(NamedTuple):
    row: int
    period: tuple[str, ...]
    """Its cells in the columns that tell the time."""
    labels: tuple[str, ...]
    """All its text."""
    product: str
    figures: Sequence[float]
    """Sales first, then the prices."""


def without_subtotals(lines: Sequence[HistoryLine], findings: Findings) -> list[HistoryLine]:
    """A subtotal is the sum of its neighbours, and is labelled as a total or unlike them: 2025 among months."""
    sales = [line.figures[0] for line in lines]
    is_dated = sum(map(_is_dated, lines)) > len(lines) / 2
    usual = mode(map(_span, lines)) if lines else None
    kept, groups = [], set()
    for position, line in enumerate(lines):
        is_total = any(map(mentions_total, line.labels))
        is_odd = is_total or (is_dated and (not _is_dated(line) or _span(line) != usual))
        if is_odd and (group_size(sales, position) or (is_total and any(_YEAR.search(each) for each in line.labels))):
            findings.warn("This row is a subtotal, and was left out.", "Nothing need be done.", line.row)
            label = " ".join(line.period)
            groups |= {label} if label and not (is_total or _YEAR.fullmatch(label) or is_period(label)) else set()
        else:
            kept.append(line)
    if len(groups) > 1:
        cause = f"The rows stand in groups ({', '.join(sorted(groups)[:5])}), which would be fitted as one."
        findings.error(cause, "Give the groups a column of their own: in a pivot table, use the tabular layout.", None)
    return kept


def summed_by_period(lines: Sequence[HistoryLine], findings: Findings) -> list[Sequence[float]]:
    """For one product: each period's sales, at the average price paid."""
    groups: dict[object, list[HistoryLine]] = {}
    run = 0
    for position, line in enumerate(lines):
        run += position > 0 and line.period != lines[position - 1].period
        # Jan may come again in another year, so without a year only adjoining rows are of one period.
        has_year = any(
            _YEAR.search(text) or (is_period(text) and (place := place_of(text)) and place.year) for text in line.period
        )
        groups.setdefault((line.period, has_year or run) if any(line.period) else position, []).append(line)
    if len(groups) in (len(lines), 1):
        return [line.figures for line in lines]
    cause = f"{len(lines):,} rows were summed into their {len(groups):,} periods, at the average price paid."
    findings.warn(cause, "Nothing need be done.", None)
    return [_summed(np.array([line.figures for line in group])) for group in groups.values()]


def _summed(figures: np.ndarray) -> list[float]:
    sales, prices = figures[:, 0], figures[:, 1:]
    return [sales.sum(), *np.average(prices, axis=0, weights=sales if sales.sum() > 0 else None)]


def _is_dated(line: HistoryLine) -> bool:
    return bool(line.period) and all(line.period) and any(is_period(text) for text in line.period)


def _span(line: HistoryLine) -> Span | None:
    return place.span if line.period and (place := place_of(line.period[-1])) else None
