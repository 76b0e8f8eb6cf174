"""Builds the shipped segmentation and table models."""
