"""Proposes what each column holds. One that could hold two things, or has a word not understood, is left open."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from model.case.dimensions import LEVEL, MACHINE, PERIOD, PLANT, PRODUCT, RIVAL, SCENARIO, Dimension
from model.files.importing.guided.blocks import SheetBlock, Sources, blocks_in
from model.files.importing.guided.fields import Field, fields_of
from model.files.importing.guided.figure_rules import Meanings, is_percentage, unit_of, uses_fitting
from model.files.importing.guided.naming import KeyUses, Known, PlannerTable, key_uses
from model.files.importing.guided.uses import COST_PART, CURRENCY, FIGURE_USES, KIND, MADE_AT, keys_for, units_for
from model.files.importing.guided.vocabulary import sense_of
from model.files.sheets.cells import Cell, Fault, is_number, text_of
from model.files.sheets.name_index import is_total, mentions_total
from model.files.tables.layout import key_named
from model.plan.import_mapping import OPEN, UNUSED, ColumnChoice, Names
from model.text.names import name_key
from model.text.periods import place_of

YES = frozenset(["y", "yes", "x", "true", "ja", "j", "oui", "o", "si", "sí", "s", "sim", "wahr", "✓", "✔", "1"])
NO = frozenset(["n", "no", "false", "nein", "non", "nee", "não", "falsch", "-", "–", "0"])
_SAMPLE = 60
_NAMED_LISTS = (PLANT, MACHINE, LEVEL, RIVAL, SCENARIO, PRODUCT)
_HEADED_BY = {MADE_AT: PLANT, "rival_list_price": RIVAL, "line_hours": MACHINE, "line_capacity": MACHINE}
"""Figures that mean nothing without a name, which the heading then gives."""
_QUALIFIERS = frozenset(
    ["rival", "purchase", "past", "safety", "min", "max", "holding", "setup", "material", "labour", "overtime"]
)
_SAYS_A_RATE = re.compile(r"\b(?:per|pro|je|par|por|al|in|annual)\b|/|ly\b|lich", re.IGNORECASE)
_PLAIN = frozenset({"quantity", "value", "total"})
_UNIT_MEANINGS = frozenset({"hour", "minute", "second", "week", "month", "quarter", "year", "day"})


@dataclass(frozen=True)
class Proposal:
    choice: ColumnChoice
    reason: str = ""
    """Why it is left open or unused. It may name the {figure} that it perhaps is."""
    guess: str = ""


Proposals = dict[Field, Proposal]


def tables_in(sources: Sources, header_rows: Mapping[str, int]) -> list[PlannerTable]:
    return [PlannerTable(block, fields_of(block)) for block in blocks_in(sources, header_rows)]


def proposals_for(tables: Sequence[PlannerTable], chosen: Mapping[Field, ColumnChoice]) -> Proposals:
    """For every field. What the planner has `chosen` stands, and the names that it gives inform the rest."""
    uses, known = key_uses(tables, {field: choice.use for field, choice in chosen.items()})
    proposals: Proposals = {}
    for table in tables:
        proposer = _Proposer(table, uses, known)
        own = {
            field: Proposal(chosen.get(field, ColumnChoice(uses[field]))) if field in uses else proposer.propose(field)
            for field in table.fields
        }
        proposals |= own | {field: each for field, each in _second_thoughts(own).items() if field not in chosen}
    return proposals | {field: each for field, each in _past_sales(tables, proposals).items() if field not in chosen}


def completed(table: PlannerTable, field: Field, use: str, proposals: Proposals, known: Known) -> ColumnChoice:
    """The choice of a use by the planner, with the unit and the names that the heading suggests for it."""
    if use not in FIGURE_USES:
        return ColumnChoice(use)
    proposer = _Proposer(table, {each: proposals[each].choice.use for each in table.fields if each is not field}, known)
    names, rest = proposer.names_in(field.label)
    names = tuple(each for each in names if each[0] in keys_for(use))
    if (key := _HEADED_BY.get(use)) and key not in {*proposer.keys, *dict(names)} and field.label:
        names += ((key, field.label if use == MADE_AT else unknown_part(field.label) or field.label),)
    unit = proposer.unit(use, sense_of(rest).meanings, field.cells(table.block, _SAMPLE))
    return ColumnChoice(use, unit or "", proposer.with_titles(names))


def unknown_part(label: str) -> str:
    """The words of a heading that may be a name: Mixing, in “Mixing h”."""
    return " ".join(word for word in label.split() if sense_of(word).unknown).strip("(),:")


class _Proposer:
    def __init__(self, table: PlannerTable, uses: KeyUses, known: Known) -> None:
        self.block, self._known = table.block, known
        self.keys = {Dimension(uses[field]) for field in table.fields if uses.get(field) in tuple(Dimension)}
        self._has_periods_across = any(field.periods for field in table.fields)
        self._has_one_figure = sum(field not in uses for field in table.fields) == 1
        self._contexts = [*reversed(self.block.titles), self.block.sheet.name]
        self._titled = self._names_in_titles()
        # Beside wages, a row is a crew even if no column names it.
        self._is_of_crews = any(sense_of(field.label).meanings & {"wage", "heads"} for field in table.fields)

    def propose(self, field: Field) -> Proposal:
        cells = field.cells(self.block, _SAMPLE)
        texts = {name_key(text_of(cell)) for cell in cells}
        if is_total(field.label) or (
            mentions_total(field.label) and not sense_of(field.label).meanings - {"total", "year"}
        ):
            return Proposal(ColumnChoice(UNUSED), "It is a total.")
        if (
            self._has_periods_across
            and not field.periods
            and (place_of(field.label) or sense_of(field.label).meanings == {"year"})
        ):
            return Proposal(ColumnChoice(UNUSED), "It is a total.")
        if cells and all(isinstance(cell, Fault) for cell in cells):
            return Proposal(ColumnChoice(), cells[0].cause if isinstance(cells[0], Fault) else "")
        if texts and texts <= YES | NO and (texts - {"0", "1", "-", "–"} or self._says("made")):
            return self._yes_or_no(field)
        if not any(map(is_number, cells)):
            return self._text(field, texts)
        if self._says("past") and field.periods:
            return Proposal(ColumnChoice(), "It seems to be about the past.")
        names, rest = self.names_in(field.label)
        named = self._figure(field, names, rest, cells)
        # Packaging may be a line on one sheet and a cost on another.
        unnamed = self._figure(field, (), field.label, cells) if names and named.choice.use == OPEN else named
        return unnamed if unnamed.choice.use != OPEN else named

    def names_in(self, label: str) -> tuple[Names, str]:
        """The names that a heading gives, and the rest of it."""
        names: dict[Dimension, str] = {}
        for key in (key for key in _NAMED_LISTS if key not in self.keys):
            if found := self._known[key].mentioned_in(label):
                names[key] = found[0]
                label = re.sub(rf"(?<!\w){re.escape(name_key(found[0]))}(?!\w)", " ", name_key(label), count=1)
        outlook = [word for word in label.split() if "outlook" in sense_of(word).meanings]
        if (
            len(outlook) == 1
            and SCENARIO not in {*self.keys, *names}
            and not sense_of(label).meanings & {"price", "cost"}
        ):
            names[SCENARIO] = outlook[0].strip("(),:").capitalize()
            label = re.sub(rf"{re.escape(outlook[0])}(?: case)?", " ", label, count=1, flags=re.IGNORECASE)
        elif not names and (numbered := re.match(r"(\w+) ([A-Z]|[0-9]+)\b", label)):
            # Plant A or Line 2, which no column of names need have listed.
            listed = key_named(numbered[1])
            if listed and listed in {PLANT, MACHINE} - self.keys:
                names[listed], label = numbered[0], label[numbered.end() :]
        if (
            "rival" in sense_of(label).meanings
            and RIVAL not in {*self.keys, *names}
            and "elasticity" not in sense_of(label).meanings
        ):
            rivals, own = self._known[RIVAL].names, unknown_part(label)
            if own.istitle() or (not own and len(rivals) < 2):
                names[RIVAL], label = own or next(iter(rivals), "Rival"), label.replace(own, "")
        return tuple(names.items()), label

    def with_titles(self, names: Names) -> Names:
        return tuple((self._titled | dict(names)).items())

    def unit(self, use: str, meanings: Meanings, cells: Sequence[Cell]) -> str | None:
        """As the heading says, or else the titles."""
        # An hour in the heading is the whole unit of a time for each product, but not of a capacity.
        is_for_each = "minutes" in units_for(use)
        if meanings & _UNIT_MEANINGS - {"hour"} or (is_for_each and "hour" in meanings):
            return unit_of(use, meanings, cells)
        titled = {meaning for text in self._contexts for meaning in sense_of(text).meanings & _UNIT_MEANINGS}
        if not any(_SAYS_A_RATE.search(text) for text in self._contexts):
            titled &= {"hour", "minute", "second"}
        return unit_of(use, meanings if "hourly" in meanings else meanings | titled, cells)

    def _says(self, meaning: str) -> bool:
        return any(meaning in sense_of(text).meanings for text in self._contexts)

    def _names_in_titles(self) -> dict[Dimension, str]:
        names = {key: name for key, name in self.block.filters if key not in self.keys}
        for key in (key for key in _NAMED_LISTS if key not in {*self.keys, *names}):
            for text in self._contexts:
                found = self._known[key].mentioned_in(text)
                # A word such as Packaging or High in a title is seldom meant as a name, unless it is the whole title.
                is_meant = found and (
                    key in (PLANT, PRODUCT)
                    or name_key(found[0]) == name_key(text)
                    or key in map(key_named, text.split())
                )
                if is_meant and len(found[0]) > 1 and all(name_key(each) in name_key(found[0]) for each in found):
                    names.setdefault(key, found[0])
        return names

    def _yes_or_no(self, field: Field) -> Proposal:
        names, rest = self.names_in(field.label)
        keys, sense = {*self.keys, *dict(self.with_titles(names))}, sense_of(rest)
        if {PRODUCT, PLANT} <= keys and not sense.unknown and sense.meanings <= {"made", "making"}:
            return Proposal(ColumnChoice(MADE_AT, "", self.with_titles(names)))
        return Proposal(ColumnChoice(), "If it says whether a plant makes the product, choose Made there.")

    def _text(self, field: Field, texts: Collection[str]) -> Proposal:
        meanings = sense_of(field.label).meanings
        if meanings == {"currency"} and len(texts) == 1:
            return Proposal(ColumnChoice(CURRENCY))
        if PRODUCT in self.keys and texts and set(texts) <= {"sold", "component", "material"}:
            return Proposal(ColumnChoice(KIND))
        if "note" in meanings or (
            self.keys and not field.is_line and not field.periods and _is_implied(self.block, field)
        ):
            return Proposal(ColumnChoice(UNUSED), "It is text that no figure depends on.")
        return Proposal(ColumnChoice(), "It is text. If it names products, plants or the like, say so.")

    def _figure(self, field: Field, names: Names, rest: str, cells: Sequence[Cell]) -> Proposal:
        sense, names = sense_of(rest), self.with_titles(names)
        keys = {*self.keys, *dict(names), *([PERIOD] if field.periods else [])}
        meanings = sense.meanings
        if (
            SCENARIO in keys
            and meanings <= {"scenario", "forecast", "sales", "value"}
            and any(map(is_percentage, cells))
        ):
            meanings = frozenset({"percent"})
        fitting = uses_fitting(meanings, keys)
        if qualifiers := self._qualifiers(meanings):
            guess = next(iter(fitting), "")
            fitting, meanings = uses_fitting(meanings | qualifiers, keys), meanings | qualifiers
            if not fitting:
                guess = "rival_list_price" if "rival" in qualifiers else guess
                return Proposal(
                    ColumnChoice(), "It may be: {figure}, but the sheet's title casts doubt on that.", guess
                )
        if not fitting and self._is_of_crews and not field.is_line:
            fitting = uses_fitting(meanings, {*keys, LEVEL})
        if not fitting and not sense.unknown:
            titled = (self._in_context(meanings, text) for text in self._contexts)
            fitting = next((found for each in titled if (found := uses_fitting(each, keys))), set())
        if not fitting and not sense.unknown and meanings <= _PLAIN | {"plan"} and {PRODUCT, PERIOD} <= keys:
            return Proposal(ColumnChoice(), "It may be: {figure}.", "forecast")
        if len(fitting) != 1:
            return Proposal(ColumnChoice(), "Its heading does not say which figure it is.")
        use = fitting.pop()
        if use == "forecast" and (self._says("in money") or self._says("value")) and "quantity" not in meanings:
            return Proposal(ColumnChoice(), "It may be: {figure}, but it seems to be money and not units.", use)
        if sense.unknown or any(
            re.search(r"\b(?:per|pro|je|par|por) 1[.,]?0", text.lower()) for text in self._contexts
        ):
            return Proposal(ColumnChoice(), "It may be: {figure}.", use)
        if (unit := self.unit(use, meanings, cells)) is None:
            return Proposal(ColumnChoice(), "It may be: {figure}, but its unit is not clear.", use)
        return Proposal(ColumnChoice(use, unit, names))

    def _qualifiers(self, meanings: Meanings) -> Meanings:
        """What the titles add to a bare Price, Cost or Stock, which is another figure on a sheet Safety stock."""
        if meanings - {"in money", "quantity"} not in ({"price"}, {"cost"}, {"stock"}):
            return frozenset()
        name = sense_of(self.block.sheet.name)
        if not self._has_one_figure:
            # A title such as Prices and material costs is then about several columns.
            return name.meanings & {"past", "rival"}
        found = {meaning for text in self._contexts for meaning in sense_of(text).meanings & _QUALIFIERS}
        is_foreign = not name.meanings and any(not word.isdecimal() for word in name.unknown)
        is_about_a_name = bool(self._titled) or key_named(self.block.sheet.name) is not None
        return frozenset(found | ({"unknown"} if is_foreign and not is_about_a_name else set()))

    def _in_context(self, meanings: Meanings, title: str) -> Meanings:
        """A title has many words that say nothing of the figure, such as the company's name."""
        if any(self._says(meaning) for meaning in ("money", "past")):
            return frozenset({"money"})
        return (meanings - {"value"}) | sense_of(title).meanings - {"customer", "scenario", "outlook", "base"}


def _is_implied(block: SheetBlock, field: Field) -> bool:
    """Whether the rows differ without this column, as they do without a product's family."""
    others = [
        at for at in block.headings if at != field.columns[0] and not any(map(is_number, block.cells(at)[:_SAMPLE]))
    ]
    others = others or [at for at in block.headings if at != field.columns[0]][:1]
    return len({tuple(block.sheet.cell(row, at) for at in others) for row in block.rows}) >= 0.95 * len(block.rows)


def _second_thoughts(proposals: Proposals) -> Proposals:
    """Two columns of a table cannot both be one figure, and a cost must not count together with its parts."""
    choices = {field: each.choice for field, each in proposals.items() if each.choice.use in FIGURE_USES}
    counts = Counter((choice.use, choice.names, bool(field.periods)) for field, choice in choices.items())
    has_whole_cost = any(choice.use == "unit_cost" for choice in choices.values())
    changed = {}
    for field, choice in choices.items():
        if choice.use == COST_PART:
            if has_whole_cost:
                changed[field] = Proposal(ColumnChoice(UNUSED), "It is taken to be part of the unit cost beside it.")
        elif counts[choice.use, choice.names, bool(field.periods)] > 1:
            changed[field] = Proposal(ColumnChoice(), "It may be: {figure}, but so may another column.", choice.use)
    return changed


def _past_sales(tables: Sequence[PlannerTable], proposals: Proposals) -> Proposals:
    """Where one table says forecast, another that only says sales is probably last year's."""
    says_forecast = {
        field: any(
            sense_of(text).meanings & {"forecast", "plan"} for text in (field.label, block.sheet.name, *block.titles)
        )
        for block, fields in tables
        for field in fields
        if proposals[field].choice.use == "forecast"
    }
    doubt = Proposal(ColumnChoice(), "It may be: {figure}, but so may another column.", "forecast")
    return {field: doubt for field, says in says_forecast.items() if not says and any(says_forecast.values())}
