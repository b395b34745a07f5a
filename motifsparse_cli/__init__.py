"""Motif cut sparsifiers, with a proof of their error."""

__version__ = "1.2.0"
