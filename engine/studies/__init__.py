"""Questions that take many runs of `engine.markov`, and the side calculations."""
