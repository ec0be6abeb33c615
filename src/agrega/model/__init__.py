"""The rules as a mixed-integer program. It shares no formula with the ledger, on purpose."""
