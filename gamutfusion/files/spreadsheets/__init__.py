"""Read tables as spreadsheets and people save them. Nothing here loads a compiled kernel."""
