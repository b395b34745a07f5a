"""Strengths and importances, from minimum cuts."""
