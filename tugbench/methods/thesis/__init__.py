"""The learned methods of Valsangkar's thesis on an instrumented cane."""
