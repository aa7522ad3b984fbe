"""CSV files and workbooks: rows under a header, from a provider or a bank."""
