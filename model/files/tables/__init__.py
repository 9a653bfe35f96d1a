"""Between a sheet's cells and the tables of a case."""
