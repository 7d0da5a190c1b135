"""The scheduling problem as a model for OR-Tools CP-SAT."""
