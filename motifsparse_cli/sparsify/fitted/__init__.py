"""The default method: it fits both the choice of edges and their weights to the pair graph.

Start reading at fit.py, which has the steps.

**Objective.** L is the Laplacian of the original's pair graph, and L(w) that of the edge weights w.
The distortion is X = R'(L(w) - L)R, where RR' is about the inverse of L. Its largest eigenvalue in
size is the spectral error. Over the log weights, the fit minimises

    a soft maximum of X's eigenvalues in size      (probes.py)
    + the squared relative errors of the degrees   (the single-vertex cuts, which are known exactly)
    + a soft maximum of the errors of real cuts    (watched.py, light_cuts.py)
    + push * the sum of the log weights            (while thinning)

The last term pulls every edge down alike. An edge that others can stand in for fades as they take
over its load, and is removed once it carries almost nothing. So no removal is a shock. What an edge
carries is its *leverage*: its instances' weights times the resistances of their pairs.

**Gradient.** For potentials x near X's extreme eigenvectors and y = Xx, the first term changes with
the weight of the pair (u, v) by the mean of g(u, v) = (x[u] - x[v])(y[u] - y[v]). The second adds a
term at each end. `Sums.edge_sums(w, g)` carries g back to the log weights by the chain rule.
Wedges and hyperedges have far more pairs than edges, and skip the pairs (objective.py).

    sampling.py    brings a dense graph down to a few times the final size: the first *draft*
    descent.py     thins and polishes the draft, in rounds of a few steps (optimiser.py)
    pace.py        sets the push and the length of the steps
    repair.py      puts edges back where a check failed (dropped.py remembers them)
    cases.py       all that differs among triangles, larger motifs, hyperedges and required proofs

A constant stands beside its use; benchmarks/sweep.py shows what moving one does.
"""
