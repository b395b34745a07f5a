"""Signed links: bounds on the cuts of instances of four or more vertices, by two pair graphs.

Let y(p) = 1 where a cut separates the pair p. If an instance of r vertices has k cut pairs among
the r - 2 vertices outside a cut pair p, it has r - 1 + k in all. So, summed over its pairs,

    [the instance is cut] = Σ y(p) / (r - 1 + k) = Σ y(p) (1 - k / (r - 1 + k)) / (r - 1).

The first term is the pair graph's. In the second, k is 0 or lies between r - 3 and K = (r - 2)²/4,
rounded down; so k / (r - 1 + k) lies between k / (r - 1 + K) and k / (2r - 4). Those are equal for
r = 4 and 5.

To show that b (original) - (sparsifier) has no negative cut, give each instance that signed weight
s. It puts s / (2r - 4), or if negative s / (r - 1 + K), on each pair outside p. The sum of these is
a signed graph, the *link* of p. The second term for p is at most the link's maximum cut, which is
p's *loss*. So b bounds every cut's ratio if b times the original's pair graph exceeds the
sparsifier's plus the losses. The lower side is the same for (sparsifier) - a (original).

Two disjoint pairs p and q meet in both their links, in the same term y(p) y(q). It may be divided
between them at will, and most of it goes to the pair of heavier vertices, which feels it less.

losses.py chooses between listed.py and four_cycles.py; max_cut.py bounds one link.
kept_instances.py has what differs when the sparsifier is a hypergraph.
"""
