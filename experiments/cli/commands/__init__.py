"""One module per command, named for it, with a function `command`. They import lazily."""
