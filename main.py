"""Starts the window or the command line."""

import multiprocessing
import sys


def main() -> int:
    multiprocessing.freeze_support()
    # Imported here because every solver process imports this module again.
    from ui.cli import run

    return run(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
