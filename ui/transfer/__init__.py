"""The dialogs that take cases and tables in from files, and cases, plans and tables out."""
