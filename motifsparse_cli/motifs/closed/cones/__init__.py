"""The closed form for a *cone*: a motif with a vertex, the root, adjacent to all the others.

An instance lies in its root's neighbourhood, which is a small dense matrix. Let a row of F hold the
weights of all candidates for x beside one placement of the core, H those for y, and M the dyads
from x to y. The instances weigh F * (H @ M.T), entry by entry; M's zero diagonal keeps x from y.

A weight travels with its *slope*, the weight times its sum of g, as a second layer of each matrix.
"""
