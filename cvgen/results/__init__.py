"""What cvgen answers with: distributions, results and regressions."""
