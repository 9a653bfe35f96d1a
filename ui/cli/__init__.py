"""The command line. Nothing here imports Qt until a window is asked for."""

from ui.cli.commands import run

__all__ = ["run"]
