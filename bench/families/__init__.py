"""Generators of problems in which tasks compete for cores and media."""
