"""Scores, splits, tuning and agreement."""
