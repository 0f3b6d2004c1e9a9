"""Puts a user's picture of a map on the Earth, and reads its colour bands by its legend."""
