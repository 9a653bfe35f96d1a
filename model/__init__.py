"""Firstmove without its window."""
