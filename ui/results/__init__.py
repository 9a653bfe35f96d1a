"""The pages on which plans are read."""
