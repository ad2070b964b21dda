"""Frenken's instrumented chair: light barriers, force sensors and a laser scanner."""
