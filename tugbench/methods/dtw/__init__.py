"""Dynamic time warping against labelled templates (Reyes Adame et al.)."""
