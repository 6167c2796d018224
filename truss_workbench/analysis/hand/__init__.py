"""The classical methods, each carried out on its own and keeping its working. All values are in SI."""
