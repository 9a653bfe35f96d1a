"""The published MILP as an LP or MPS file, in the planner's own units, with names that any solver reads."""

import re
import tempfile
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from model.case.case import Case
from model.case.dimensions import LISTS, Dimension, keys_of, letters_of
from model.checks.checking import checked_inputs
from model.files.atomic import WriteError, write_file
from model.formulation.published.milp import build_published
from model.formulation.published.rivals import ROW_NAMES
from model.plan.limits import LIMITS
from model.plan.schedules import SCHEDULES

_LONGEST_NAME = 24
_RIVAL_AXES = {number: {1: "ijrt", 3: "it"}.get(number, "irt") for number in ROW_NAMES}
_COMPONENTS = {
    "": "objective mean_profit mean_of_profits tail_threshold",
    "s": "revenue booked_revenue profit accounts shortfall shortfall_of_profit",
    "it": "rival_sales rivals_supply",
    "its": "oversupply market_size",
    "ijt": "reach price_steps whole_price_steps demand_alone price_held price_rise price_cut",
    "ijts": "booked sold received sent demand_curve pooled_sales stock_balance receipts withdrawals "
    "only_sales_are_owed setup_needed smallest_batch booking_within_market lowest_booking highest_booking",
    "ijrt": "demand_against",
    "irt": "rival_demand rival_units rival_booked "
    "stationary_in_booked stationary_in_units stationary_in_demand stationary_in_price",
    "jkt": "workforce_balance",
    "jkts": "overtime_limit",
}
_AXES = {prefix + name: letters_of(each.keys) for name, each in SCHEDULES.items() for prefix in ("", "firm_")}
_AXES |= {limit.name: letters_of(limit.row_keys) for limit in LIMITS.values()}
_AXES |= {name: axes for axes, names in _COMPONENTS.items() for name in names.split()} | {
    name: _RIVAL_AXES[number]
    for number, row in ROW_NAMES.items()
    for name in (f"u{number}", f"z{number}", row, f"{row}_multiplier", f"{row}_slack")
}


def save_milp(case: Case, path: Path) -> None:
    """Write .lp or .mps, as `path` ends. Raises `InputError` or `WriteError`."""
    from pyomo.core import Constraint
    from pyomo.repn.plugins.lp_writer import LPWriter
    from pyomo.repn.plugins.mps import ProblemWriter_mps

    formats = {".lp": (LPWriter, "\\"), ".mps": (ProblemWriter_mps, "*")}
    if path.suffix.lower() not in formats:
        raise WriteError(path, "Its name must end in .lp or .mps.")
    writer, comment = formats[path.suffix.lower()]
    model = build_published(checked_inputs(case)).operations.model
    model.name = "firstmove_published"
    for rows in model.component_objects(Constraint):
        rows.spell_out()
    names = {dimension: plain_names(dimension, case.names[dimension]) for dimension in Dimension}

    def label(item: Any) -> str:
        family = item.parent_component()
        component, positions = family.local_name, family.cells[item.index()].tolist() if family.is_indexed() else []
        if component not in _AXES:
            return f"{component}({','.join(map(str, positions))})"
        parts = [names[key][at] for key, at in zip(keys_of(_AXES[component]), positions, strict=False)]
        return f"{component}({','.join(parts)})" if parts else component

    try:
        with tempfile.TemporaryDirectory() as folder:
            draft = Path(folder) / f"model{path.suffix.lower()}"
            writer()(model, str(draft), lambda _capability: True, {"labeler": label})
            body = draft.read_bytes()
    except OSError as error:
        raise WriteError(path, f"There is no room for its draft: {error.strerror or error}.") from error
    # Pyomo gives a whole number with no upper limit the limit 10E20, at which readers complain.
    body = re.sub(rb"(?m)^ UI (BOUND \S+) 10E20", rb" PL \1", body)
    legend = "".join(
        f"{comment} {dimension} {plain} = {' '.join(name.split())[:60]}\n"
        for dimension in LISTS
        for plain, name in zip(names[dimension], case.names[dimension], strict=True)
        if plain != name
    )
    write_file(path, legend.encode("utf-8", "replace") + body)


def plain_names(dimension: Dimension, names: Sequence[str]) -> list[str]:
    """Distinct names of ASCII letters, digits and underscores: “Köln Süd” gives Koln_Sud, and “تهران” plant2."""

    def plain(name: str, number: int) -> str:
        letters = [c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)]
        text = "_".join(re.findall("[A-Za-z0-9]+", "".join(letters)))[:_LONGEST_NAME]
        is_lost = sum(c.isalnum() and not c.isascii() for c in letters) > len(text)
        return f"{dimension}{number}" if is_lost or not text else text

    plains = [plain(name, number) for number, name in enumerate(names, 1)]
    # Some solvers ignore case.
    if len({text.lower() for text in plains}) < len(plains):
        return [f"{text}_{number}" for number, text in enumerate(plains, 1)]
    return plains
