"""Paths, child processes, prefetching and limits: what every part asks of the computer."""
