"""Brings what changed in the files into a case that the planner has edited since, and words the changes."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from model.case.case import Case
from model.case.differences import Difference, ListChange, SettingChange, TextChange, ValueChange, differences
from model.case.dimensions import LISTS, PERIOD, Keys
from model.case.edits.names import add_names, delete
from model.case.edits.prices import price_list_of
from model.case.resolution import ALL, Key
from model.case.schema import COLUMNS, TABLE_OF, TABLE_OF_TEXT, TABLES, TEXT_COLUMNS
from model.case.settings import SETTINGS
from model.checks.period_order import with_periods_sorted
from model.files.importing.guided.outcome import some_names
from model.text.names import name_key
from model.text.wording import Wording

_Value = TypeVar("_Value")
_PRICE_RULES = ("max_rise", "max_cut")
_CHANGES_SHOWN = 12
_NAMES_SHOWN = 50


def merged(current: Case, old: Case, new: Case) -> Case:
    """`old` and `new` are what the files gave then and give now. Only where they differ does `current` change."""
    case = current
    for key in LISTS:
        before, now, own = set(old.names[key]), set(new.names[key]), set(map(name_key, current.names[key]))
        case = delete(case, key, before - now) if before - now else case
        if current.names[key] == old.names[key]:
            case = replace(case, names={**case.names, key: new.names[key]})
        elif added := [name for name in new.names[key] if name not in before and name_key(name) not in own]:
            case = add_names(case, key, added)
            case = with_periods_sorted(case) if key is PERIOD else case
    for parameter, table in TABLE_OF.items():
        if parameter in _PRICE_RULES and _has_only_rolled(current, old, new):
            continue
        if changes := _changes(old.entries[parameter], new.entries[parameter], case, table.keys):
            case = case.with_entries(parameter, changes)
    for parameter, table in TABLE_OF_TEXT.items():
        case = case.with_texts(parameter, _changes(old.texts[parameter], new.texts[parameter], case, table.keys))
    settings = {
        name: value for name in SETTINGS if (value := getattr(new.settings, name)) != getattr(old.settings, name)
    }
    return case.with_settings(**settings)


def _has_only_rolled(current: Case, old: Case, new: Case) -> bool:
    """An import counts a price list from its first period, but a quarter does not begin anew every month."""
    is_rolled = old.names[PERIOD] != new.names[PERIOD] == current.names[PERIOD]
    return is_rolled and (price_list_of(old) or 1) == price_list_of(new) != 1


def _changes(old: Mapping[Key, _Value], new: Mapping[Key, _Value], case: Case, keys: Keys) -> dict[Key, _Value | None]:
    listed = [{ALL, *case.names[key]} for key in keys]
    return {
        key: new.get(key)
        for key in {**old, **new}
        if old.get(key) != new.get(key) and all(name in names for name, names in zip(key, listed, strict=True))
    }


def change_lines(before: Case, after: Case, words: Wording) -> list[str]:
    lines = []
    for _, group in groupby(differences(before, after), lambda each: getattr(each, "parameter", id(each))):
        changes = list(group)
        lines += [line for change in changes[:_CHANGES_SHOWN] for line in _worded(change, words)]
        if len(changes) > _CHANGES_SHOWN:
            lines.append(words.say("…and {count} more changes of that figure.", count=len(changes) - _CHANGES_SHOWN))
    return lines


def edit_lines(current: Case, old: Case, new: Case, after: Case, words: Wording) -> Iterator[str]:
    """What becomes of the planner's own edits. A period that rolling copied is none until it is reviewed."""
    copies = {period for (period,) in current.texts["copied_from"]}
    for parameter, column in COLUMNS.items():
        mine, then, now = (case.entries[parameter] for case in (current, old, after))
        lost = [key for key, value in mine.items() if value not in (then.get(key), now.get(key))]
        lost = [key for key in lost if copies.isdisjoint(key)]
        if lost:
            names = some_names([" ".join(name for name in key if name != ALL) or ALL for key in lost], words)
            yield words.say(
                "Your own {figure} gives way to the files for: {names}.",
                figure=words.translate(column.label),
                names=names,
            )
    for key in LISTS:
        kept = set(after.names[key])
        if absent := [name for name in new.names[key] if name not in kept]:
            text = "The files have {names}, which you renamed or deleted, so their figures were not refreshed."
            yield words.say(text, names=some_names(absent, words))
    if own := [each.parameter for each in differences(new, after) if isinstance(each, ValueChange)]:
        labels = [words.translate(COLUMNS[parameter].label) for parameter in dict.fromkeys(own)]
        yield words.say("Your own edits stay in force in: {figures}.", figures=", ".join(labels))


def _worded(change: Difference, words: Wording) -> Iterator[str]:
    if isinstance(change, ListChange):
        label = words.translate(TABLES[change.dimension.list_name].label)
        if change.added:
            yield words.say("{list}, new: {names}.", list=label, names=some_names(change.added, words, _NAMES_SHOWN))
        if change.removed:
            yield words.say("{list}, gone: {names}.", list=label, names=some_names(change.removed, words, _NAMES_SHOWN))
        if change.reordered:
            yield words.say("{list} are in another order.", list=label)
        return
    if isinstance(change, SettingChange):
        label, values = SETTINGS[change.name].label, [str(change.before), str(change.after)]
    elif isinstance(change, TextChange):
        label, values = TEXT_COLUMNS[change.parameter].label, [change.before, change.after]
    else:
        label, values = (
            COLUMNS[change.parameter].label,
            [words.number(each, 7) for each in (change.before, change.after)],
        )
    names = words.names(name for name in getattr(change, "key", ()) if name != ALL) or words.say("all")
    before, after = (value.replace("inf", "∞") if isinstance(change, ValueChange) else value for value in values)
    yield words.say(
        "{figure} ({names}): from {before} to {after}.",
        figure=words.translate(label),
        names=names,
        before=before or words.say("none"),
        after=after or words.say("none"),
    )
