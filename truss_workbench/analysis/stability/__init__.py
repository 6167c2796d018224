"""Buckling, vibration and plastic collapse."""
