"""The commands' side: flags in, files opened, an operation called, its result written."""
