"""Distance thresholds and gradients on one tracked point (Green)."""
