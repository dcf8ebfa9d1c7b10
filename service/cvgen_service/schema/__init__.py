"""The OpenAPI description of requests and answers."""
