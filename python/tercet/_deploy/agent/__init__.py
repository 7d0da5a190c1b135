"""What runs inside a Dask worker. It needs only Dask and what Dask needs."""
