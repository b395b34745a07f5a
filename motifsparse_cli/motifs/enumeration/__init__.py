"""Sums that visit each instance: the general matcher, stored lists and cliques."""
