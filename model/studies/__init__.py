"""Sweeps and comparisons made of several solves."""
