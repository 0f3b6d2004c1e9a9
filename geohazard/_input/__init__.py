"""What comes in: options, files of sites, areas and users' own layers."""
