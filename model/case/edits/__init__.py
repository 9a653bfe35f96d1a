"""Edits to a case, as pure functions."""
