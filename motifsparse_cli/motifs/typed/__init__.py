"""Motifs with types. An instance is a copy of the *shape* on which the types can be placed.

It counts once, however many ways there are to place them. Edges that fit no place are left out. If
every copy of the shape among the others is an instance, the pattern is *clean*, and any way of
summing serves (filtered.py). Otherwise it is split into *variants* that share no instance, whose
types the matcher tests as it goes, and by which the matrix products mask their factors.
"""
