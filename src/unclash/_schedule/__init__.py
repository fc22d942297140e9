"""`Schedule`: keys, views and feeds on top of an axis and an engine."""
