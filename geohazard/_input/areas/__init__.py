"""An area from a name, a box, a circle or a boundary file."""
