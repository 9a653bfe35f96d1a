"""The optimisation models, in Pyomo."""
