"""Optional layers, downloaded on request. Nothing else touches the network."""
