"""The commands: options, progress, and the order in which the layers below are called."""
