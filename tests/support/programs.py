"""Python in a process of its own, whose log the test cannot see."""

import ctypes
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
IS_WINE = sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version")


def run_python(*arguments, **options):
    """The finished process. Fails the test if it met a false proof."""
    done = subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, capture_output=True, encoding="utf-8", errors="replace", **options
    )
    assert_no_false_proof(done.stderr)
    return done


def assert_no_false_proof(log):
    assert "False proof" not in log


def own_console():
    """Options for a process whose Ctrl+C reaches only itself and its children."""
    return {"creationflags": subprocess.CREATE_NEW_CONSOLE} if sys.platform == "win32" else {"start_new_session": True}
