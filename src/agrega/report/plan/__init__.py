"""A plan as a document. Every figure comes from the ledger's books.

Start from `summary` (the terminal), `headline` (key figures), `records` (tidy tables), `documents` (the page,
the workbook and a notebook) or `outputs` (the files of `--out`).
"""
