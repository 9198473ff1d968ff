"""Where many independent runs are made: in this process, in others, or on a Dask cluster."""
