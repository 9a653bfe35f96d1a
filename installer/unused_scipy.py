"""Runs first in the built program, which lacks the parts of SciPy that Pyomo imports but never uses."""

from model.solve.processes.child import skip_unused_scipy

skip_unused_scipy()
