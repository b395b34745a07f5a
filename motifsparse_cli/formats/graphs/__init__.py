"""Graph formats, one to a module."""
