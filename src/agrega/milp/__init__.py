"""Variables, rows, count × amount products and the HiGHS adapter. It knows nothing of planning."""
