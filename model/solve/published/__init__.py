"""Solving the paper's own MILP."""
