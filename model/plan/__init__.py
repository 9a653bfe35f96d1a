"""A plan, its audit and what is derived from it."""
