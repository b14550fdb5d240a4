"""Noticing the layouts that `follow.layouts` undoes."""
