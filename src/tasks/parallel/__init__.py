"""Many tasks at once: here, in local processes, or on a Dask cluster. Start at `running`."""
