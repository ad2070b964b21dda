"""Sessions, events, segmentations and errors: the words that every other room speaks."""
