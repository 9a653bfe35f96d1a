"""Firstmove without its window. The names in `__all__` are the whole public API (docs/python.md)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from model.api import (
        InputError,
        NoPlanExists,
        NoPlanFound,
        SolverFailure,
        WriteError,
        check_case,
        export_plan,
        plan_tables,
        read_case,
        solve_case,
    )

__all__ = [
    "InputError",
    "NoPlanExists",
    "NoPlanFound",
    "SolverFailure",
    "WriteError",
    "check_case",
    "export_plan",
    "plan_tables",
    "read_case",
    "solve_case",
]


def __getattr__(name: str) -> Any:
    # On first use only: solver processes and the window's start-up pass through this package and need none of it.
    if name in __all__:
        return getattr(import_module("model.api"), name)
    raise AttributeError(f"module 'model' has no attribute {name!r}")
