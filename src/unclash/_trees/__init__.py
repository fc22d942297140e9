"""Data structures, one a file. Nodes are indices into flat arrays, and node 0 is nil."""
