"""The sparsification methods."""
