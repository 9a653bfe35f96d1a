"""Builds the product for computers without Python."""
