"""Cells, columns of outcomes, and results."""
