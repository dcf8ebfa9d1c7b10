"""Work done away from the event loop, in processes that can be stopped."""
