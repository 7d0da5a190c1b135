"""`measure` and `run` on three hosts in network namespaces."""
