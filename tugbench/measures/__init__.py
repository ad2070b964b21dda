"""Clinical measures of a segmented test."""
