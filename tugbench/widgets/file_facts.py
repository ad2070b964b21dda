"""What a file holds, as tables."""

from pathlib import Path
from typing import Any

from tugbench.io.preview import Preview, preview
from tugbench.model.errors import InputError
from tugbench.widgets import markup

_STREAM_HEADER = ("Sensor", "Quantity", "Samples", "Rate (Hz)", "Length (s)", "Median size (SI)")
_PREVIEW_ROWS, _PREVIEW_COLUMNS, _PREVIEW_LETTERS = 4, 30, 24


def preview_of(path: Path) -> Preview | None:
    try:
        return preview(path)
    except InputError:  # not a single table, so it has no columns to map
        return None


def first_rows(table: Preview | None) -> str:
    if table is None:
        return ""
    header = [f"{index + 1}: {name}" for index, name in enumerate(table.names)]
    rows = [
        [cell[:_PREVIEW_LETTERS] for cell in row[:_PREVIEW_COLUMNS]]
        for row in table.rows[:_PREVIEW_ROWS]
    ]
    return markup.table(header[:_PREVIEW_COLUMNS], rows, "The file's first rows")


def stream_table(described: dict[str, Any]) -> str:
    rows = [
        [
            *(each["sensor"], each["quantity"], each["samples"]),
            *(
                markup.number(each[key], ".2f")
                for key in ("rate_hz", "duration_s", "median_magnitude")
            ),
        ]
        for each in described["streams"]
    ]
    return markup.table(_STREAM_HEADER, rows, f"Read as {described['format'] or 'a session'}")
