"""One module for each published figure; `harness` says how to write one."""
