"""Sums by matrix products."""
