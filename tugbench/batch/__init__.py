"""Many sessions at once, on dask."""
