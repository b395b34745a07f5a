"""The published methods, to compare `fitted` with."""
