"""The transpiler package."""
