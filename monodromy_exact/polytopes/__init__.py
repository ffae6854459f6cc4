"""The polytopes package."""
