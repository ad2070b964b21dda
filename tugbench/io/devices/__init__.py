"""Formats that are not a plain table, or whose columns are described elsewhere."""
