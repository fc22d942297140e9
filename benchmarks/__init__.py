"""Benchmarks. Run them from the root of a clone: `make bench`, `make experiments`."""
