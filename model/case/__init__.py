"""A planning case: its schema, its figures and their checks."""
