"""Firstmove for scripts. The names in `__all__` are the whole public API (docs/python.md)."""

from typing import TYPE_CHECKING

from model import __all__ as __all__

if TYPE_CHECKING:
    from model import *  # noqa: F403
else:
    from model import __getattr__  # noqa: F401
