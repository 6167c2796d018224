"""Reference problems, solved through the public functions. They make docs/verification.md.

A module here is one topic. Each of its problems yields rows, and has its title as its docstring.
"""
