"""One module for each command: its flags and help, and a body that calls its operation.

A body imports what it needs only when it runs, so that --help loads nothing heavy. The options
that it does not name reach the operation and the reader through `given`, by their names.
"""
