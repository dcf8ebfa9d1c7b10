"""Building blocks that compute on many replications at once, compiled or on numpy arrays.

A lane is one replication's place in a vector, and a block is one vector's worth of replications.
"""
