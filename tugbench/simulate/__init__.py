"""Synthetic people and the sensors that record them."""
