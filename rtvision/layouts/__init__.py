"""One module for each example system. Its `system_file()` is the file for RTSystemEditor."""
