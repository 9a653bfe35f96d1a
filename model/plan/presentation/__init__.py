"""A plan as figures, tables and sentences."""
