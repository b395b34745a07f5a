"""One module for each command: its flags, and the files that it opens."""
