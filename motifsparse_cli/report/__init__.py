"""Findings as sentences, JSON, pages and plots."""
