"""Newton's method on the structure's own B and k: one-way parts, laws and large displacements."""
