"""The audit, which shares no code with the solver."""
