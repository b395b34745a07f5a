"""The cut error of a sparsifier: real cuts from below, proofs from above."""
