"""The trial that finds the best settings of CP-SAT."""
