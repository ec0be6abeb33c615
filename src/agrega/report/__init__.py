"""Results as tables and charts, built once; then the terminal, CSV, workbook and web page.

`document` and `charts` describe what to show. `text`, `page`, `workbook` and `delimited` each render it to
one medium, and `folder` writes the files. The package `plan` describes a plan in those terms.
"""
