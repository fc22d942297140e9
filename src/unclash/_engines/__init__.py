"""The algorithms behind `Schedule(engine=...)`."""
