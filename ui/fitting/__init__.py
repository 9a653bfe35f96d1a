"""The dialog that finds demand curves."""
