"""Kroll's detector for daily life: classify windows, then look for a test's order of movements."""
