"""What a graph is made of: edge measures, the census of 4-vertex patterns, clusters."""
