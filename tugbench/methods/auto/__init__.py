"""The default method: every test, from any sensor, with nothing to tune."""
