"""Data types, errors, and the means to run compiled kernels."""
