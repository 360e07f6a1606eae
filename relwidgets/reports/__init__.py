"""A study's answers as a document or a workbook. Nothing here needs a widget."""
