"""The one pipeline from data to a result: specify, compute, judge."""
