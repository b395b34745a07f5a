"""Formats that declare their vertices, and give edges attributes and directions of their own.

They are parsed here and not by a library. igraph skips keys, rounds long ids and stops at blank
lines; NetworkX forgets the edges' order and orientation; and neither tells an edge's line.
"""
