"""Code checks, capacity and sizing."""
