"""The one plot."""
