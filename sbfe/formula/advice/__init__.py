"""Warnings and errors about typed text, with their one-click fixes."""
