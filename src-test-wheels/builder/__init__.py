"""Builds the test wheels from their sources."""
