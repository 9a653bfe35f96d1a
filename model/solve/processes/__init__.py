"""The solver processes, and the supervisor that runs them."""
