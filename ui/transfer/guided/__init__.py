"""The dialogs of the guided import and of Refresh."""
