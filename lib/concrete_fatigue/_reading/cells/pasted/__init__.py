"""A table with single spaces between its cells, as when it is pasted from a PDF.

Spaces also stand inside its headings, names, remarks and numbers. So the ways to cut the header
are tried against the ways to cut the rows, until the two give the same columns.
"""
