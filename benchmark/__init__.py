"""agrega beside its own model handed whole to HiGHS and to SCIP. Run `python -m benchmark`."""
