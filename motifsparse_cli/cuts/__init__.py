"""Laplacians, connectivity and strengths."""
