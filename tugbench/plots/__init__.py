"""Data in, Bokeh figure out."""
