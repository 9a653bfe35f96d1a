"""A plan as a PDF."""
