"""The mixing package."""
