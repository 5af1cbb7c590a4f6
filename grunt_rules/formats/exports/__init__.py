"""HTML and XML that programs write in place of a workbook, often under the name .xls."""
