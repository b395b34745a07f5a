"""Balanced parts with a small motif cut: the weight of the instances that lie in several parts.

parts.py        samples where that pays, and strings the rest together
solver.py       Mt-KaHyPar, on the motif hypergraph
refinement.py   moves of single vertices, judged on the original's instances
"""
