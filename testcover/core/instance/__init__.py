"""Instances, and their near clones."""
