"""Cases, tables and sales histories from a planner's files."""
