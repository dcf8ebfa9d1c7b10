"""Run a source of series through a kernel, in batches, on any executor."""
