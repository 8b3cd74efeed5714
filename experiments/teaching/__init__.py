"""Explaining and comparing the exact models."""
