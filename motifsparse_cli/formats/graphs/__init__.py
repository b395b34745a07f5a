"""Graph formats, one to a module. igraph_reader.py holds what those that igraph parses share."""
