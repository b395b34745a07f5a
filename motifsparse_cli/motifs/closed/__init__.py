"""Sums for motifs of four to six vertices that list no instance.

Two of the motif's vertices, x and y, are left *free*; the others are the *core*. Only the core's
placements are listed. For each, every vertex of the graph has a weight f as x and a weight h as y,
and the instances weigh the sum of f[x] * h[y] over x != y, times their edge if they have one.

- running.py takes that sum with running totals, where x and y are not adjacent.
- cones/ takes it with dense products, where one vertex is adjacent to all the others.

Neither subtracts a large sum from another, so a light result keeps its relative accuracy.
"""
