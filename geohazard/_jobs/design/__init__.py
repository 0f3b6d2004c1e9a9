"""From one site to design values."""
