"""Sparsifying in one pass."""
