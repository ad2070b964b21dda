"""Signal processing, xarray in and out."""
