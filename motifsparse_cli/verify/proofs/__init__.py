"""Bounds that hold for every cut."""
