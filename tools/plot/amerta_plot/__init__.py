"""Draws what amerta-mpi computed. It derives no statistic of its own."""
