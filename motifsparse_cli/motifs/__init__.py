"""Patterns, and sums over their instances."""
