"""The pages that show the working of the classical methods."""
