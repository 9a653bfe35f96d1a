"""Reads the files of a guided import again, or newer ones of their shape, the way they were read then."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from model.case.case import Case
from model.case.problems import Problem, Severity, errors_in
from model.checks.checking import check
from model.files.importing.guided.blocks import Sources, read_sources
from model.files.importing.guided.building import Choices, built_case
from model.files.importing.guided.fields import Field
from model.files.importing.guided.merging import change_lines, edit_lines, merged
from model.files.importing.guided.naming import PlannerTable
from model.files.importing.guided.outcome import Outcome, some_names
from model.files.importing.guided.proposing import proposals_for, tables_in
from model.files.importing.guided.uses import FIGURE_USES
from model.files.sheets.cells import ReadOptions
from model.plan.import_mapping import OPEN, UNUSED, ColumnChoice, ImportMapping, TableChoices
from model.text.names import heading_key, name_key
from model.text.wording import PLAIN, Wording

_LEAST_LIKENESS = 0.5


@dataclass(frozen=True)
class Refresh:
    case: Case
    mapping: ImportMapping
    problems: list[Problem] = field(default_factory=list)
    """With an error, the case and the mapping are as they were."""
    changes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What becomes of the planner's edits, and what was assumed."""
    paths: Sequence[Path] = ()
    case_problems: list[Problem] = field(default_factory=list)


def mapping_of(
    tables: Sequence[PlannerTable], choices: Choices, outcome: Outcome, options: ImportMapping
) -> ImportMapping:
    """`options` gives the rest: the header rows, the decimal mark and the code page."""
    chosen = {
        block.name: TableChoices(str(block.path.absolute()), {field.heading: choices[field] for field in fields})
        for block, fields in tables
    }
    return replace(options, tables=chosen, answers=outcome.answers, imported=outcome.case)


def recognised(sources: Sources, mapping: ImportMapping) -> tuple[list[PlannerTable], dict[Field, ColumnChoice]]:
    """The tables, under the names that they had, and what was chosen then for each column that is still there."""
    tables = tables_in(sources, mapping.header_rows)
    pairs = [
        (likeness + (name == table.block.name), name, position)
        for name, stored in mapping.tables.items()
        for position, table in enumerate(tables)
        if (likeness := _likeness(stored, table)) >= _LEAST_LIKENESS or (likeness and name == table.block.name)
    ]
    names: dict[int, str] = {}
    # Among equals, the sheet with the nearer name: Sales 2028 for Sales 2027.
    for _, name, position in sorted(pairs, key=lambda p: (-p[0], -_shared_start(p[1], tables[p[2]].block.name))):
        if position not in names and name not in names.values():
            names[position] = name
    choices: dict[Field, ColumnChoice] = {}
    for position, (block, fields) in enumerate(tables):
        is_taken = position not in names and block.name in mapping.tables
        name = f"{block.name} (new)" if is_taken else names.get(position, block.name)
        tables[position] = PlannerTable(replace(block, name=name), fields)
        if position in names:
            stored = {heading_key(heading): choice for heading, choice in mapping.tables[name].columns.items()}
            choices |= {each: stored[key] for each in fields if (key := heading_key(each.heading)) in stored}
    return tables, choices


def refreshed(
    case: Case, mapping: ImportMapping, newer: Sequence[Path] = (), folder: Path | None = None, words: Wording = PLAIN
) -> Refresh:
    """Each `newer` file stands in for the one of its shape. A file that has moved is looked for in `folder`.

    Raises `InputError` if a file cannot be read.
    """
    options = ReadOptions(encoding=mapping.encoding)
    sources = read_sources(newer, options)
    found = {table.block.name for table in recognised(sources, mapping)[0]}
    replaced = {table.file for name, table in mapping.tables.items() if name in found}
    if newer and not replaced:
        cause = "No table here has the columns of one that was imported."
        return Refresh(
            case, mapping, [Problem(cause=cause, remedy="Choose another file.", file=newer[0].name)], paths=newer
        )
    kept = [_located(file, folder) for file in mapping.files if file not in replaced and _is_needed(mapping, file)]
    tables, choices = recognised([*sources, *read_sources(kept, options)], mapping)
    problems = _gone_columns(tables, mapping, words)
    choices, news = _with_new_columns(tables, choices, words)
    outcome = built_case(tables, choices, mapping.answers, mapping.decimal_mark, words)
    problems += [*news, *([] if errors_in(problems) else [*outcome.problems, *_unanswered(outcome)])]
    if errors_in(problems):
        return Refresh(case, mapping, problems, paths=[*newer, *kept])
    result = applied(case, mapping, mapping_of(tables, choices, outcome, mapping), words)
    return replace(result, problems=problems, notes=[*result.notes, *outcome.assumptions], paths=[*newer, *kept])


def applied(case: Case, old: ImportMapping, new: ImportMapping, words: Wording = PLAIN) -> Refresh:
    after = merged(case, old.imported, new.imported)
    notes = list(edit_lines(case, old.imported, new.imported, after, words))
    return Refresh(
        after, new, [], change_lines(case, after, words), notes, [Path(file) for file in new.files], check(after)
    )


def _located(file: str, folder: Path | None) -> Path:
    # The project may have come from a computer that writes paths another way.
    beside = folder / file.replace("\\", "/").rpartition("/")[2] if folder else None
    return beside if beside and beside.is_file() and not Path(file).is_file() else Path(file)


def _is_needed(mapping: ImportMapping, file: str) -> bool:
    tables = (table for table in mapping.tables.values() if table.file == file)
    return any(choice.use not in (OPEN, UNUSED) for table in tables for choice in table.columns.values())


def _likeness(stored: TableChoices, table: PlannerTable) -> float:
    then, now = set(map(heading_key, stored.columns)), {heading_key(each.heading) for each in table.fields}
    return len(then & now) / len(then | now) if then else float(stored.file == str(table.block.path)) / 10


def _shared_start(first: str, second: str) -> int:
    return next((n for n, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), len(first))


def _gone_columns(tables: Sequence[PlannerTable], mapping: ImportMapping, words: Wording) -> list[Problem]:
    """Going on without a column of costs or limits would give a better plan than there is."""
    present = {block.name: {heading_key(each.heading) for each in fields} for block, fields in tables}
    problems = []
    for name, table in mapping.tables.items():
        gone = {
            heading: choice
            for heading, choice in table.columns.items()
            if heading_key(heading) not in present.get(name, ())
        }
        needed = [
            heading
            for heading, choice in gone.items()
            if choice.use not in (OPEN, UNUSED) and not (name in present and _is_of_one_product(choice))
        ]
        if needed:
            cause = words.say(
                "These columns were imported last time, and are gone: {names}.", names=some_names(needed, words)
            )
            remedy = "Put them back, or choose the columns again in the window."
            problems.append(Problem(cause=cause, remedy=remedy, file=name))
        elif gone and name in present:
            cause = words.say("These columns are gone: {names}.", names=some_names(list(gone), words))
            problems.append(
                Problem(cause=cause, remedy="Check that this is meant.", file=name, severity=Severity.WARNING)
            )
    return problems


def _is_of_one_product(choice: ColumnChoice) -> bool:
    return any(key == "product" for key, _ in choice.names)


def _with_new_columns(
    tables: Sequence[PlannerTable], chosen: Mapping[Field, ColumnChoice], words: Wording
) -> tuple[dict[Field, ColumnChoice], list[Problem]]:
    """A new column is read only if it is headed like its neighbours, with another name: a new product across."""
    proposals, choices, problems = proposals_for(tables, chosen), dict(chosen), []
    for block, fields in tables:
        patterns = {
            _pattern(each, chosen[each]): chosen[each] for each in fields if each in chosen and chosen[each].names
        }
        read, unread = list[str](), list[str]()
        for each in (each for each in fields if each not in chosen):
            proposed = proposals[each].choice
            like = patterns.get(_pattern(each, proposed)) if proposed.use in FIGURE_USES and proposed.names else None
            choices[each] = replace(like, names=proposed.names) if like else ColumnChoice()
            (read if like else unread).append(each.heading)
        for names, text, remedy in (
            (read, "These columns are new, and were read like their neighbours: {names}.", "Check that this is meant."),
            (
                unread,
                "These columns are new, and are not used: {names}.",
                "To use one, choose the columns again in the window.",
            ),
        ):
            if names:
                cause = words.say(text, names=some_names(names, words))
                problems.append(Problem(cause=cause, remedy=remedy, file=block.name, severity=Severity.WARNING))
    return choices, problems


def _pattern(column: Field, choice: ColumnChoice) -> str:
    heading = name_key(column.heading)
    for key, name in choice.names:
        heading = heading.replace(name_key(name), f"<{key}>")
    return heading


def _unanswered(outcome: Outcome) -> list[Problem]:
    remedy = "Add it to the files, or choose the columns again in the window, which asks for it."
    return [
        Problem(cause=f"The files leave this open: {each.text.rstrip('?')}.", remedy=remedy)
        for each in outcome.unanswered
    ]
