"""The geometry of tubes, bundles and shells, with their metals, standard sizes and weights. Everything is in SI."""
