"""One reader for every table: its layout, what its columns mean, and its clock."""
