"""Cases and plans as CSV files, workbooks and projects."""
