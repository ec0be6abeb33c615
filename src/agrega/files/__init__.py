"""Workbooks and CSV files to a case, and back."""
