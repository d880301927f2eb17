"""Runs a plan, publishes it, or compiles it to plain SQL."""
