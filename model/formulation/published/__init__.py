"""The paper's own MILP."""
