"""A run over a list of sites."""
