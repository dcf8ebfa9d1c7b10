"""Speed as ratios to peers in the same run, and the size study. Nothing here is a test."""
