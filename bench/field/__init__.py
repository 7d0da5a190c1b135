"""Tercet against CP-SAT, where tasks compete for cores and media."""
