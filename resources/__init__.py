"""Files that ship with the app: examples and icons."""
