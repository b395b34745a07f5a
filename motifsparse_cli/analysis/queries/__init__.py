"""Questions about cuts: the lightest between two vertex sets, and a good one around a vertex."""
