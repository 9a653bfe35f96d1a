"""The mapping of a guided import, as an entry in the manifest of a project file."""

from dataclasses import asdict, fields, replace
from typing import Any

from model.case.case import Case
from model.case.dimensions import Dimension
from model.plan.import_mapping import ColumnChoice, ImportMapping, TableChoices


def mapping_entry(mapping: ImportMapping) -> dict[str, Any]:
    """Without the imported case, which is stored as tables."""
    plain = {each.name: getattr(mapping, each.name) for each in fields(mapping) if each.name != "imported"}
    return plain | {"tables": {name: asdict(table) for name, table in mapping.tables.items()}}


def unpacked_mapping(entry: dict[str, Any], imported: Case) -> ImportMapping:
    """Raises `ValueError`, `TypeError` or `LookupError` if it is not as `mapping_entry` wrote it."""
    tables = {
        name: TableChoices(table["file"], {heading: _choice(**each) for heading, each in table["columns"].items()})
        for name, table in entry["tables"].items()
    }
    return replace(ImportMapping(**entry), tables=tables, imported=imported)


def _choice(use: str, unit: str, names: list[list[str]]) -> ColumnChoice:
    return ColumnChoice(use, unit, tuple((Dimension(key), name) for key, name in names))
