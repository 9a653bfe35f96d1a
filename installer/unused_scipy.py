"""Runs first in the built program. Pyomo imports two large parts of SciPy that neither it nor Firstmove then uses."""

import sys
from types import ModuleType

for name in ("scipy.stats", "scipy.integrate"):
    sys.modules[name] = ModuleType(name)
