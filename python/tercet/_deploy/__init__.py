"""The engine of `measure` and `run`: a Dask client, which src/deploy/engine.cpp starts.

It knows nothing of the model, and imports nothing else of Tercet, so it runs in any Python that has
Dask. Workers need only Dask too, since `agent/` is sent to them as source text.
"""
