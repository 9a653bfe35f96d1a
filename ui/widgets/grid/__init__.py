"""The one spreadsheet grid."""
