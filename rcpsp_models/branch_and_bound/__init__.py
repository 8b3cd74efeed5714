"""An exact depth-first search over feasible subsets, after Demeulemeester and Herroelen.

A node is a moment at which something has just finished. Its children are the maximal feasible
subsets of the running and the eligible activities. A running activity that is left out loses its
progress and starts again later; dropping such abandoned runs leaves an ordinary schedule. As
running more can then never hurt, maximal subsets are enough.

One invariant makes the rules sound in any combination: *a closed node has no completion below
the upper bound*. Each rule discards a node only for a bound, or in favour of one already closed.
"""
