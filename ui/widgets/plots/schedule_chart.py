"""Turns a view of a schedule into a chart that is not too crowded to read."""

from dataclasses import replace

from PySide6.QtGui import QPalette

from model.case.dimensions import Dimension
from model.plan.plan import Plan
from model.plan.presentation.figures import figures_of
from model.plan.presentation.measures import Filters, MeasureKind, Pick, Row, View
from model.plan.presentation.views import Views
from ui.theme import Status
from ui.widgets.plots.chart import Chart, Colour, Series, Style
from ui.widgets.words import WORDS

SCENARIO = Dimension.SCENARIO
_MOST_LINES = 12
_MOST_BARS = 60
_HUES = 8
"""After this many series the theme's colours repeat."""
_SOLID_THEN_BROKEN = (Style.LINE, Style.DOTTED, Style.DASH_DOT, Style.DASHED)
_LIMIT_STYLES = (Style.DASHED, Style.DOTTED, Style.DASH_DOT)
_LIKE_RED = 1
"""The colour that is passed over where red means bad."""


def chart_of(view: View, filters: Filters) -> Chart:
    rows = [row for row in view.rows(filters, summed=True) if row.measure.is_plotted]
    # Too many lines: keep what matters most, and say if even that is cut short.
    if len(rows) > _MOST_LINES and not view.is_overlay:
        lone = [row for row in rows if sum(other.measure is row.measure for other in rows) == 1]
        rows = [row for row in rows if row.measure is view.measures[0] or row in lone]
    title = WORDS.names([view.label, *_choices(view, filters)], " · ")
    if len(rows) > _MOST_LINES:
        places = list(dict.fromkeys(_names(row) for row in rows))
        kept = places[: _MOST_LINES // (2 if view.is_overlay else 1)]
        if len(kept) < len(places):
            title += " " + WORDS.say("(the first {shown} of {all})", shown=len(kept), all=len(places))
        rows = [row for row in rows if _names(row) in kept]
    return Chart(
        _series(view, rows),
        title,
        y_label=view.unit,
        categories=view.names(view.across),
        from_zero=view.measures[0].kind is not MeasureKind.PRICE,
    )


def profit_chart(plan: Plan) -> Chart:
    figures = figures_of(plan)
    chart = chart_of(Views(figures, WORDS).financials()[0], {})
    chances = zip(chart.categories, figures.inputs.probability, strict=True)
    expected = [figures.accounts.expected_profit] * 2
    line = Series(WORDS.say("Expected profit"), expected, (-0.5, len(chart.categories) - 0.5), None, Style.DASHED)
    categories = [f"{name}\n{WORDS.percent(chance, 0)}" for name, chance in chances]
    return replace(chart, series=[*chart.series, line], categories=categories)


def _choices(view: View, filters: Filters) -> list[str]:
    """What the whole chart is of. Keys with a line for each name are left to the legend."""
    chosen = []
    for key in view.keys:
        choice = filters.get(key, Pick.ALL)
        names, is_listed = view.names(key), choice is Pick.ALL and not view.adds_up_over(key)
        if len(names) == 1 and (key is Dimension.PRODUCT or key in view.measures[0].apart):
            chosen.append(view.title(key, names[0], WORDS))
        elif len(names) > 1 and not is_listed:
            chosen.append(view.title(key, choice, WORDS))
    total = WORDS.say("Total")
    return [name for number, name in enumerate(chosen) if name != total or total not in chosen[:number]]


def _names(row: Row) -> tuple[str, ...]:
    return tuple(name for name in row.place.values() if isinstance(name, str))


def _series(view: View, rows: list[Row]) -> list[Series]:
    """Colour tells scenarios apart where there are several, and then dashes tell the measures apart."""
    varying = [key for key in view.keys if len({row.place[key] for row in rows if key in row.place}) > 1]
    scenarios = view.names(SCENARIO)
    measures = list(dict.fromkeys(row.measure for row in rows))
    decisions, limits = ([each for each in measures if each.is_limit is wanted] for wanted in (False, True))
    places = list(dict.fromkeys(_names(row) for row in rows))
    chosen = rows[0].place.get(SCENARIO) if rows else None
    first_colour = scenarios.index(chosen) if isinstance(chosen, str) and not view.is_overlay else 0
    as_bars = not varying and view.measures[0].kind is not MeasureKind.PRICE
    as_bars = as_bars and len(decisions) * len(view.names(view.across)) <= _MOST_BARS

    series: list[Series] = []
    for row in rows:
        measure, scenario = row.measure, row.place.get(SCENARIO)
        names = [
            view.title(key, row.place[key], WORDS) for key in row.place if key in varying or _is_rivals_price(row, key)
        ]
        label = WORDS.names([measure.label, *names] if len(measures) > 1 or not names else names, " · ")
        number = (limits if measure.is_limit else decisions).index(measure)
        style = _LIMIT_STYLES[number % 3] if measure.is_limit else _SOLID_THEN_BROKEN[number % 4]
        colour: Colour
        if SCENARIO in varying:
            colour = scenarios.index(scenario) if isinstance(scenario, str) else None
        elif measure.is_limit:
            # Grey is lost against a bar.
            colour = QPalette.ColorRole.Text if as_bars else None
        elif view.is_overlay:
            colour = places.index(_names(row)) if varying else view.measures.index(measure)
        elif measure.is_bad and not varying:
            colour, style = Status.ERROR, Style.LINE
        else:
            colour, style = first_colour + sum(isinstance(each.colour, int) for each in series), Style.LINE
            colour += colour >= _LIKE_RED and any(each.is_bad for each in decisions)
        if isinstance(colour, int) and colour >= _HUES and style is Style.LINE:
            style = Style.DASH_DOT
        if as_bars and not measure.is_limit:
            style = Style.BARS
        series.append(Series(label, row.values, colour=colour, style=style))
    if view.across is SCENARIO and len(series) == 1:
        return [replace(series[0], bar_colours=range(len(scenarios)))]
    return series


def _is_rivals_price(row: Row, key: Dimension) -> bool:
    return key is Dimension.RIVAL and row.measure.kind is MeasureKind.PRICE
