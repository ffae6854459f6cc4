"""Proofs of the theorems that monodromy-exact rests on. See docs/proofs.md.

This file imports nothing, so that the checker runs without the library and its dependencies.
"""
