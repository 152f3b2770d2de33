"""Ranges and words as the outcomes of a test."""
