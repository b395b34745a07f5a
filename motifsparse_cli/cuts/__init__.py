"""Real cuts: their values, and the search for bad ones."""
