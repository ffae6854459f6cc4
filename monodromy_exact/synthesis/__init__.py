"""The synthesis package."""
