"""A Lagrangian relaxation that proves bounds and guides the search, in time linear in the case's size.

Pricing every shared limit splits the model into one small problem for each market, set-up and crew. Any multipliers
give a bound; good ones are found by minimising a smoothed version of it. docs/solver.md has the derivation.
"""
