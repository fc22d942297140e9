"""Bytes on disk to intervals, and selected rows back to bytes.

`source` gets the bytes, a module of `formats` makes a `Table` of text cells, `columns` finds the
ones that matter, and `intervals` reads them. Every format's times go through the same parsers.
"""
