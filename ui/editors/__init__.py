"""The pages on which a case is edited."""
