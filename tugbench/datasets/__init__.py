"""Cohorts: open data sets, simulated people, and a user's own."""
