"""The options that several commands share, and what they mean."""

import codecs
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from model.case.problems import InputError, errors_in
from model.files.importing.reading import Reading, read_source
from model.files.sheets.cells import ReadOptions, trimmed
from model.files.tables.grids import CsvStyle
from model.files.tables.settings_table import SettingValue, advice_for_unknown, setting_named, setting_value
from model.plan.plan import Formulation
from model.plan.project import Project
from model.solve.outcomes import SolveOptions
from model.text.numbers import COMMA, POINT, NumberError, parse_number
from resources.examples import example_at
from ui.cli import console

_MARKS = {"point": POINT, "comma": COMMA}
_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t"}
_DEFAULTS = SolveOptions()


def add_case(parser: ArgumentParser, *, with_set: bool = True) -> None:
    parser.add_argument("case", metavar="CASE", help="a folder, a workbook, a .firstmove project, or example:NAME")
    parser.set_defaults(settings=[])
    if with_set:
        parser.add_argument(
            "--set",
            dest="settings",
            action="append",
            type=_setting,
            metavar="NAME=VALUE",
            help="use this value for a setting of the case; may be repeated",
        )
    add_read_options(parser)


def add_read_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--input-decimal", choices=_MARKS, help="the decimal mark of numbers like 1,000 that the files leave open"
    )
    group.add_argument("--encoding", type=_encoding, help="the code page of files that are not Unicode, such as cp1256")


def add_out(parser: ArgumentParser, forms: str = "a folder for CSV files, or an .xlsx workbook") -> None:
    parser.add_argument(
        "--out",
        required=True,
        type=destination,
        metavar="DIR",
        help=forms,
    )


def add_solve_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("solving")
    group.add_argument(
        "--formulation",
        choices=[each.value for each in Formulation],
        default=_DEFAULTS.formulation.value,
        help="exact (the default), or the paper's published model, settled afterwards",
    )
    group.add_argument(
        "--time-limit",
        type=_seconds,
        default=_DEFAULTS.time_limit,
        metavar="SECONDS",
        help="wall-clock seconds for each solve (default: %(default)g)",
    )
    group.add_argument(
        "--gap",
        type=_gap,
        default=_DEFAULTS.gap,
        metavar="SHARE",
        help="stop when the plan is proven this close to the best possible (default: %(default)g)",
    )


def add_style_options(parser: ArgumentParser, *, with_layout: bool = True) -> None:
    group = parser.add_argument_group("writing CSV files")
    parser.set_defaults(layout="long")
    if with_layout:
        group.add_argument(
            "--layout", choices=("long", "wide"), help="wide has a column for each period (default: long)"
        )
    group.add_argument("--separator", choices=_SEPARATORS, default="comma", help="between cells (default: comma)")
    group.add_argument("--decimal", choices=_MARKS, default="point", help="the decimal mark (default: point)")


def read_options(arguments: Namespace) -> ReadOptions:
    return ReadOptions(decimal_mark=_MARKS.get(arguments.input_decimal), encoding=arguments.encoding)


def solve_options(arguments: Namespace) -> SolveOptions:
    return SolveOptions(
        formulation=Formulation(arguments.formulation), time_limit=arguments.time_limit, gap=arguments.gap
    )


def csv_style(arguments: Namespace) -> CsvStyle:
    separator, mark = _SEPARATORS[arguments.separator], _MARKS[arguments.decimal]
    return CsvStyle(wide=arguments.layout == "wide", separator=separator, decimal_mark=mark)


def reading(arguments: Namespace) -> Reading:
    """CASE with the settings of --set. Raises `InputError` if it cannot be read."""
    if (example := example_at(arguments.case)) and example.note:
        console.remark(f"note: {example.note}")
    return read_source(arguments.case, read_options(arguments), dict(arguments.settings))


def solvable_project(arguments: Namespace, *, needs_what_ifs: bool = False) -> Project:
    """Prints its warnings. Raises `InputError` if its case has errors."""
    found = reading(arguments)
    if errors_in(found.problems):
        raise InputError(found.problems)
    console.report((found.with_what_ifs() if needs_what_ifs else found).problems)
    return found.project


def destination(text: str) -> Path:
    if not text.strip():
        raise ArgumentTypeError("the path is empty")
    return Path(text)


def number(text: str, *, allow_percent: bool = False) -> float:
    """As written in scripts: with a decimal point, whatever the computer's language."""
    try:
        return parse_number(text, _mark_of(text), allow_percent=allow_percent)
    except NumberError as error:
        raise ArgumentTypeError(str(error)) from None


def _mark_of(text: str) -> str | None:
    return None if COMMA in text else POINT


def _seconds(text: str) -> float:
    if (seconds := number(text)) <= 0:
        raise ArgumentTypeError("the time limit must be above 0")
    return seconds


def _gap(text: str) -> float:
    try:
        return SolveOptions(gap=number(text, allow_percent=True)).gap
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _setting(text: str) -> tuple[str, SettingValue]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"write “{text}” as NAME=VALUE, such as risk_weight=0.5")
    if (setting := setting_named(name)) is None:
        raise ArgumentTypeError(f"“{name}” is an unknown setting. {advice_for_unknown(name)}")
    try:
        return setting.name, setting_value(setting, trimmed(value), _mark_of(value))
    except NumberError as error:
        remedy = "Write it without a comma." if COMMA in value else error.remedy
        raise ArgumentTypeError(f"{setting.name}: {error} {remedy}") from None


def _encoding(text: str) -> str:
    try:
        b"a".decode(text, "replace")
    except (LookupError, ValueError):
        raise ArgumentTypeError(f"“{text}” is not a known code page; try cp1252 or cp1256") from None
    return codecs.lookup(text).name
