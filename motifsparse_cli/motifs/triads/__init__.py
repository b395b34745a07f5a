"""Sums for the motifs of three vertices."""
