"""What worker processes compute. Nothing here knows about HTTP frameworks or the event loop."""
