"""One module for each command: graphs in, a result out. The commands and api.py both call them."""
