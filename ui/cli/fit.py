"""firstmove fit: finds a demand curve from past prices and sales, and can put it into a case."""

from __future__ import annotations

import csv
import io
import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace, _SubParsersAction
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from functools import partial
from itertools import compress
from pathlib import Path

from model.case.case import Case
from model.case.declarations import ProductKind
from model.case.dimensions import Dimension
from model.case.edits.values import EditError
from model.case.problems import InputError, Problem
from model.files.exporting.case_export import write_case
from model.files.importing.history import Columns, HistoryTable, history_tables
from model.files.sheets.opening import read_sheets
from model.market.fit import Curve, Elasticities, Fit, History, NoCurve, fit_curve
from model.market.fit_doubts import Doubt, doubts_about
from model.market.fit_target import Target, doubts_about_target, takes_elasticities, with_curve, with_elasticities
from model.text.names import guarded, heading_key, name_key, nearest
from model.text.numbers import format_number
from ui.cli import console, options
from ui.cli.console import Exit

_TARGET_KEYS = (Dimension.PRODUCT, Dimension.PLANT, Dimension.RIVAL, Dimension.PERIOD)
_USAGE = """%(prog)s HISTORY --sales COLUMN --price COLUMN [--rival-price COLUMN] [options]
       %(prog)s --units N --at-price P --elasticity E [options]"""


def add_parser(subparsers: _SubParsersAction[ArgumentParser]) -> None:
    summary = "fit a demand curve to past prices and sales"
    parser = subparsers.add_parser("fit", help=summary, usage=_USAGE, description=f"{summary.capitalize()}.")
    parser.add_argument("history", nargs="?", type=Path, metavar="HISTORY", help="a CSV file or a workbook")
    parser.add_argument("--sales", metavar="COLUMN", help="the units sold")
    parser.add_argument("--price", metavar="COLUMN", help="the seller's own price")
    parser.add_argument("--rival-price", metavar="COLUMN", help="the other side's price: ours, for a rival's curve")
    parser.add_argument("--product-column", metavar="COLUMN", help="fit a curve for each product named in this column")
    parser.add_argument("--sheet", metavar="NAME", help="the worksheet, if several have these columns")
    parser.add_argument("--skip-hidden", action="store_true", help="leave out the rows that a filter hides")

    point = parser.add_argument_group("without a history")
    point.add_argument("--units", type=options.number, metavar="N", help="we sell this many")
    point.add_argument("--at-price", type=options.number, metavar="P", help="at this price")
    point.add_argument("--elasticity", type=options.number, metavar="E", help="and a 1%% rise loses E%% of them")

    use = parser.add_argument_group("putting the curve into a case")
    use.add_argument("--case", metavar="CASE", help="check the curve against this case's price bounds")
    use.add_argument("--out", type=options.destination, metavar="DEST", help="write the case with the curve in it")
    use.add_argument(
        "--for",
        dest="names",
        action="append",
        type=_name,
        metavar="KEY=NAME",
        help="a product, plant, rival or period to use it for; may be repeated (default: all, for our plants)",
    )
    use.add_argument("--period-length", type=options.number, metavar="ROWS", help="rows in one period (default: 1)")
    use.add_argument(
        "--share",
        type=partial(options.number, allow_percent=True),
        help="the share of the sales that each chosen plant or rival gets (default: equal shares)",
    )
    options.add_read_options(parser)
    parser.set_defaults(handler=partial(_fit, parser), settings=[])


def _name(text: str) -> tuple[Dimension, str]:
    key, _, name = text.partition("=")
    if name_key(key) not in _TARGET_KEYS or not name:
        raise ArgumentTypeError(f"write “{text}” as product=NAME, plant=NAME, rival=NAME or period=NAME")
    return Dimension(name_key(key)), name


def _fit(parser: ArgumentParser, arguments: Namespace) -> int:
    _require_one_source(parser, arguments)
    try:
        sources: Mapping[str, Fit | Curve] = (
            _fits(arguments)
            if arguments.history
            else {"": Curve.through(arguments.units, arguments.at_price, arguments.elasticity)}
        )
        _print(sources, by_product=bool(arguments.product_column))
        if arguments.case is not None:
            _use(sources, arguments)
    except (NoCurve, EditError) as error:
        console.remark(f"error: {error}")
        return Exit.BAD_INPUT
    return Exit.DONE


def _require_one_source(parser: ArgumentParser, arguments: Namespace) -> None:
    def given(*names: str) -> list[bool]:
        return [getattr(arguments, name) is not None for name in names]

    history, point = given("history", "sales", "price"), given("units", "at_price", "elasticity")
    if any(point) and any(history + given("rival_price", "product_column", "sheet")):
        parser.error("give either a history or --units, --at-price and --elasticity, not both")
    if not all(history) and not all(point):
        parser.error("give HISTORY with --sales and --price, or --units, --at-price and --elasticity")
    if arguments.case is None and any(given("out", "names", "period_length", "share")):
        parser.error("--out, --for, --period-length and --share need --case")


def _fits(arguments: Namespace) -> dict[str, Fit]:
    """A product that cannot be fitted does not keep the others from it."""
    fits = {}
    for name, history in _histories(arguments).items():
        try:
            fits[name] = fit_curve(history)
        except NoCurve as error:
            if not name:
                raise
            console.remark(f"warning: {name}: {error}")
        else:
            _warn(name, doubts_about(fits[name]))
    if not fits:
        raise NoCurve("No product's history determines a curve.")
    return fits


def _histories(arguments: Namespace) -> dict[str, History]:
    read_options = options.read_options(arguments)
    wanted = (arguments.sales, arguments.price, arguments.rival_price, arguments.product_column)

    def is_heading(text: str) -> bool:
        return any(heading_key(text) == heading_key(heading) for heading in wanted if heading)

    sheets = read_sheets(arguments.history, read_options, is_heading)
    if arguments.sheet is not None:
        chosen = _known(arguments.sheet, [sheet.name for sheet in sheets], "sheet")
        sheets = [sheet for sheet in sheets if sheet.name == chosen]
    found: dict[HistoryTable, Columns] = {}
    problems: list[Problem] = []
    for table in history_tables(sheets, is_heading):
        try:
            extras = (None if heading is None else table.column_named(heading) for heading in wanted[2:])
            found[table] = Columns(table.column_named(arguments.sales), table.column_named(arguments.price), *extras)
        except InputError as error:
            problems += error.problems
    if not found:
        raise InputError([*problems, *(problem for sheet in sheets for problem in sheet.problems)])
    if len(found) > 1:
        names = ", ".join(f"“{table.sheet.name}”" for table in found)
        raise EditError(f"Several sheets have these columns: {names}. Choose one with --sheet.")
    ((table, columns),) = found.items()
    reading = table.read(columns, read_options.decimal_mark, skips_hidden=arguments.skip_hidden)
    console.report(reading.warnings)
    return reading.histories


def _warn(product: str, doubts: Iterable[Doubt]) -> None:
    for doubt in doubts:
        console.remark(": ".join(filter(None, ("warning", product, doubt.text()))))


def _print(sources: Mapping[str, Fit | Curve], *, by_product: bool) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*["product"] * by_product, "term", "estimate", "std_error"])
    for name, source in sources.items():
        for term, *figures in _terms(source):
            rounded = (format_number(float(f"{figure:.12g}")) for figure in figures)
            writer.writerow([*[guarded(name)] * by_product, term, *rounded])
    # Windows would write a redirected file in a code page that may not hold the products' names.
    if isinstance(sys.stdout, io.TextIOWrapper) and not console.is_terminal(sys.stdout):
        sys.stdout.reconfigure(encoding="utf-8")
    console.say(text.getvalue().removesuffix("\n"))


def _terms(source: Fit | Curve) -> list[tuple[str, float, float]]:
    if isinstance(source, Curve):
        return [(term, value, math.nan) for term, value in asdict(source).items()]
    terms = [(term, value, getattr(source.errors, term)) for term, value in asdict(source.curve).items()]
    terms += [("r_squared", source.r_squared, math.nan), ("observations", source.observations, math.nan)]
    estimate, error = source.elasticities()
    return [*terms, ("own_elasticity", estimate.own, error.own), ("cross_elasticity", estimate.cross, error.cross)]


def _use(sources: Mapping[str, Fit | Curve], arguments: Namespace) -> None:
    reading = options.reading(arguments)
    console.report(reading.file_problems)
    case = reading.project.case
    target = _target(case, arguments)
    products = {name_key(name): name for name in target.products}
    if arguments.product_column and products.keys().isdisjoint(map(name_key, sources)):
        raise EditError("No product of the history has the name of a chosen product of the case.")
    for name, source in sources.items():
        if name and name_key(name) not in products:
            console.remark(f"note: {name} is not a chosen product of the case, so its curve is not used.")
            continue
        own = replace(target, products=(products[name_key(name)],)) if name else target
        _warn(name, doubts_about_target(case, own, source) if isinstance(source, Fit) else ())
        if arguments.out:
            try:
                if takes_elasticities(case):
                    given = source if isinstance(source, Fit) else Elasticities(abs(arguments.elasticity))
                    case = with_elasticities(case, own, given)
                else:
                    case = with_curve(case, own, source)
            except EditError as error:
                raise EditError(f"{name}: {error}".removeprefix(": ")) from None
    if arguments.out:
        console.report(write_case(replace(reading.project, case=case), arguments.out))
        console.remark(f"The case is in {arguments.out}")


def _target(case: Case, arguments: Namespace) -> Target:
    chosen = {
        key: tuple(dict.fromkeys(_known(name, case.names[key], key) for of, name in arguments.names or () if of is key))
        for key in _TARGET_KEYS
    }
    if chosen[Dimension.PLANT] and chosen[Dimension.RIVAL]:
        raise EditError("A curve is either our plants' or a rival's: use --for plant= or --for rival=, not both.")
    seller = Dimension.RIVAL if chosen[Dimension.RIVAL] else Dimension.PLANT
    sellers = chosen[seller] or case.names[seller]
    return Target(
        seller=seller,
        products=chosen[Dimension.PRODUCT]
        or tuple(compress(case.names[Dimension.PRODUCT], case.is_of_kind(ProductKind.SOLD))),
        sellers=sellers,
        periods=chosen[Dimension.PERIOD] or case.names[Dimension.PERIOD],
        period_length=1.0 if arguments.period_length is None else arguments.period_length,
        share=1 / max(len(sellers), 1) if arguments.share is None else arguments.share,
    )


def _known(text: str, names: Iterable[str], kind: str) -> str:
    by_key = {name_key(name): name for name in names}
    if name_key(text) not in by_key:
        close = nearest(text, by_key.values())
        raise EditError(f"There is no {kind} “{text}”." + (f" Did you mean “{close}”?" if close else ""))
    return by_key[name_key(text)]
