"""Motif cut sparsifiers, with a proof of their error."""

__version__ = "0.1.0"
