"""Proposes which columns hold the names of a list, and collects the names that they hold."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from model.case.dimensions import INPUT, LISTS, PERIOD, PLANT, PRODUCT, RIVAL, SCENARIO, TO_PLANT, Dimension
from model.files.importing.guided.blocks import SheetBlock
from model.files.importing.guided.fields import Field
from model.files.importing.guided.uses import ADDED_UP, DESCRIPTION, RIVAL_NAME, YEAR
from model.files.importing.guided.vocabulary import sense_of
from model.files.sheets.cells import Cell, is_number, text_of
from model.files.sheets.name_index import NameIndex, is_total, mentions_total
from model.files.tables.layout import is_year, key_named
from model.text.list_words import CODE_WORDS, NAME_WORDS, YEAR_WORDS, words_of
from model.text.names import name_key
from model.text.periods import is_period

_SAMPLE = 60
_MATERIAL_WORDS = {"material", "materials", "materialnummer", "rohstoff", "matiere", "materiale"}


class PlannerTable(NamedTuple):
    block: SheetBlock
    fields: Sequence[Field]


KeyUses = dict[Field, str]
Known = Mapping[Dimension, NameIndex]


def key_uses(tables: Sequence[PlannerTable], fixed: Mapping[Field, str]) -> tuple[KeyUses, Known]:
    """By headings first, then by the names that those columns hold. `fixed` is what the planner has chosen."""
    uses = dict(fixed)
    for table in tables:
        _settle(table, {field: _by_heading(table, field) for field in _columns(table, uses)}, uses)
    for table in tables:
        if any(uses.get(field) == PRODUCT for field in table.fields):
            _settle(table, _by_plain_words(table, uses), uses)
    known = known_names(tables, uses)
    for table in tables:
        _settle(table, {field: _by_content(table, field, known) for field in _columns(table, uses)}, uses)
    for table in tables:
        _settle(table, _by_plain_words(table, uses), uses)
    return uses, known_names(tables, uses)


def known_names(tables: Sequence[PlannerTable], uses: Mapping[Field, str]) -> Known:
    names: dict[Dimension, dict[str, None]] = {key: {} for key in LISTS}
    for block, fields in tables:
        for field in fields:
            use = uses.get(field, "")
            key = RIVAL if use == RIVAL_NAME else described_key(fields, uses, field) if use == DESCRIPTION else use
            if key in tuple(Dimension) and key != PERIOD:
                texts = dict.fromkeys(map(text_of, field.cells(block)))
                names[Dimension(key).base] |= {text: None for text in texts if not mentions_total(text)}
        for key, name in block.filters:
            names[key.base][name] = None
    _add_products_across(tables, uses, names)
    return {key: NameIndex(key, list(listed)) for key, listed in names.items()}


def described_key(fields: Sequence[Field], uses: Mapping[Field, str], description: Field) -> Dimension | None:
    """The list of the column of codes that a column of names goes with: the nearest, looking left first."""
    keyed = [field for field in fields if uses.get(field) in tuple(Dimension) and uses[field] != PERIOD]
    keyed = [field for field in keyed if uses[field] == key_named(description.label)] or keyed
    at = description.columns[0]
    nearest = min(keyed, key=lambda field: (abs(field.columns[0] - at), field.columns[0]), default=None)
    return Dimension(uses[nearest]) if nearest else None


def _add_products_across(
    tables: Sequence[PlannerTable], uses: Mapping[Field, str], names: dict[Dimension, dict[str, None]]
) -> None:
    """A forecast with periods down and no column of products has them across."""
    for block, fields in tables:
        keys = {uses[field] for field in fields if field in uses}
        is_forecast = any(sense_of(text).meanings & {"forecast", "sales"} for text in (block.sheet.name, *block.titles))
        if is_forecast and PERIOD in keys and PRODUCT not in keys:
            listed = {name for key in LISTS for name in names[key]}
            others = [
                field for field in fields if field not in uses and not field.is_line and field.label not in listed
            ]
            others = [field for field in others if any(map(is_number, field.cells(block, _SAMPLE)))]
            across = [field.label for field in others if sense_of(field.label).unknown and not is_total(field.label)]
            if len(across) > 1 or any(field.label in names[PRODUCT] for field in fields):
                names[PRODUCT] |= dict.fromkeys(across)


def _columns(table: PlannerTable, uses: KeyUses) -> list[Field]:
    return [field for field in table.fields if field not in uses and not field.periods]


def _by_heading(table: PlannerTable, field: Field) -> str | None:
    cells, words = field.cells(table.block, _SAMPLE), set(words_of(field.label))
    key, is_text = key_named(field.label), not any(map(is_number, cells))
    if field.is_line:
        return RIVAL_NAME if key is RIVAL and is_text else None
    if words and words <= YEAR_WORDS and any(map(is_year, cells)):
        return YEAR
    if key is PERIOD:
        is_counted = not field.label.lower().endswith("s") and all(text_of(cell).isdecimal() for cell in cells)
        return key if is_counted or not all(map(is_number, cells)) or _are_periods(cells) else None
    if (
        is_text
        and words & {"to", "nach", "destination"}
        and words <= {"to", "nach", "destination", "plant", "site", "werk"}
    ):
        return TO_PLANT
    if words and words <= CODE_WORDS and not key and _are_codes(cells):
        # Code, and beside it Product.
        after = [each for each in table.fields if each.columns[0] == field.columns[0] + 1 and not each.periods]
        return key_named(after[0].label) if after and key_named(after[0].label) in (PRODUCT, PLANT) else None
    if (
        words & _MATERIAL_WORDS
        and words <= _MATERIAL_WORDS | CODE_WORDS | NAME_WORDS
        and (is_text or _are_codes(cells))
    ):
        key = INPUT
    elif key and not is_text and not (key in (PRODUCT, PLANT, INPUT) and _are_codes(cells)):
        return None
    if key is INPUT:
        earlier = table.fields[: table.fields.index(field)]
        return INPUT if any(key_named(each.label) is PRODUCT for each in earlier) else PRODUCT
    sense = sense_of(field.label)
    return key or (ADDED_UP if is_text and sense.meanings == {"customer"} and not sense.unknown else None)


def _by_content(table: PlannerTable, field: Field, known: Known) -> str | None:
    cells = [cell for cell in field.cells(table.block, _SAMPLE) if not mentions_total(text_of(cell))]
    is_first = field is table.fields[0]
    are_figures = all(is_number(cell) and not (isinstance(cell, str) and is_period(cell)) for cell in cells)
    if field.is_line or not cells or (are_figures and not is_first):
        return None
    held = [key for key, index in known.items() if sum(bool(index.matches(c)) for c in cells) >= len(cells) / 2]
    if len(held) == 1:
        return held[0]
    if all("outlook" in sense_of(text_of(cell)).meanings and not sense_of(text_of(cell)).unknown for cell in cells):
        return SCENARIO
    has_periods = any(each.periods for each in table.fields)
    return PERIOD if _are_periods(cells) and not has_periods and (is_first or len(set(cells)) < len(cells)) else None


def _by_plain_words(table: PlannerTable, uses: KeyUses) -> dict[Field, str | None]:
    """Code and Name are of the list that the sheet is named after, and otherwise of the products."""
    plain = [
        field
        for field in _columns(table, uses)
        if (words := set(words_of(field.label))) and words <= CODE_WORDS | NAME_WORDS and not field.is_line
    ]
    keys = [uses[field] for field in table.fields if uses.get(field) in tuple(Dimension) and uses[field] != PERIOD]
    is_of_products = any(
        sense_of(text).meanings & {"forecast", "sales", "price"}
        for text in (table.block.sheet.name, *table.block.titles, *(field.label for field in table.fields))
    )
    key = key_named(table.block.sheet.name) or (PRODUCT if is_of_products or PRODUCT in keys else None)
    return dict.fromkeys(plain, key or next(iter(keys), None))


def _settle(table: PlannerTable, proposed: Mapping[Field, str | None], uses: KeyUses) -> None:
    """Of two columns for one list, the code is the key and the other its name, if they do go together."""
    block, fields = table
    for use in dict.fromkeys(filter(None, proposed.values())):
        rivals = [field for field in proposed if proposed[field] == use]
        if use not in tuple(Dimension):
            uses.update(dict.fromkeys(rivals, use))
            continue
        key = next((field for field in fields if uses.get(field) == use), None)
        key = key or max(rivals, key=lambda field: (_variety(block, field), _is_code(field)))
        uses[key] = use
        others = [field for field in rivals if field is not key and use != PERIOD and _go_together(block, key, field)]
        uses.update(dict.fromkeys(others[:1], DESCRIPTION))


def _variety(block: SheetBlock, field: Field) -> int:
    return len(set(field.cells(block))) if key_named(field.label) is PERIOD else 0


def _is_code(field: Field) -> bool:
    return any(word.endswith(tuple(CODE_WORDS)) for word in words_of(field.label))


def _go_together(block: SheetBlock, code: Field, name: Field) -> bool:
    cells = ((block.sheet.cell(row, code.columns[0]), block.sheet.cell(row, name.columns[0])) for row in block.rows)
    pairs = {tuple(name_key(text_of(cell)) for cell in pair) for pair in cells if "" not in pair}
    return len(pairs) == len({first for first, _ in pairs})


def _are_codes(cells: Iterable[Cell]) -> bool:
    return all(not is_number(cell) or text_of(cell).isdecimal() for cell in cells)


def _are_periods(cells: Sequence[Cell]) -> bool:
    return sum(is_period(text_of(cell)) for cell in cells) > 0.8 * len(cells)
