"""Brings the manifest of an older project file up to this version, one step at a time.

A new table, list or schedule needs no step: what a file lacks is empty.
"""

from collections.abc import Callable
from typing import Any

Manifest = dict[str, Any]


def _allow_for_the_old_backlog_rule(manifest: Manifest) -> Manifest:
    """Version 1 let a plan owe units that it had not sold."""
    return manifest | {"plans": [entry | {"may_owe_unsold_units": True} for entry in manifest["plans"]]}


_STEPS: dict[int, Callable[[Manifest], Manifest]] = {1: _allow_for_the_old_backlog_rule}
"""By the version that each starts from."""
VERSION = max(_STEPS) + 1


def migrated(manifest: Manifest) -> Manifest:
    for version in range(manifest["version"], VERSION):
        manifest = _STEPS[version](manifest) | {"version": version + 1}
    return manifest
