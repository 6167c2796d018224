"""The public functions, a module for each capability. The package's own `__init__` lists them."""
