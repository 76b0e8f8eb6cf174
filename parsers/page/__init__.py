"""The marks on a page, whether a PDF names them or they were recognised in a scan, and their words and lines."""
