"""cvgen's HTTP service. `cvgen serve` runs it; `cvgen_service.app.create_app` builds it."""
