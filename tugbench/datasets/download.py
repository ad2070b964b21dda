"""Fetching an open set's files with pooch: checked, resumable file by file, with progress."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import pooch
import requests

from tugbench.model.errors import InputError
from tugbench.model.progress import Progress

ATTEMPTS = 3
TIMEOUT_S = (5, 30)  # to connect, and between bytes
MAX_FAILURES_IN_A_ROW = 5


class Unreachable(Exception):
    """The source does not answer at all, so that no other file is worth trying."""


def is_intact(path: Path, checksum: str) -> bool:
    algorithm, _, digest = checksum.partition(":")
    return path.is_file() and pooch.file_hash(str(path), alg=algorithm) == digest


def download(
    source: str, checksums: Mapping[str, str], folder: Path, progress: Progress
) -> dict[str, str]:
    """Fetch what is absent or damaged. Returns the cause for each file that is still so."""
    wanted = [name for name in checksums if not is_intact(folder / name, checksums[name])]
    failures: dict[str, str] = {}
    in_a_row = 0
    with _quiet_pooch():
        for index, name in enumerate(wanted):
            progress(index / len(wanted), f"Downloading {name}")
            try:
                cause = _fetch(source + name, checksums[name], folder / name)
            except Unreachable as error:
                return failures | dict.fromkeys(wanted[index:], str(error))
            in_a_row = in_a_row + 1 if cause else 0
            if cause:
                failures[name] = cause
            if cause and in_a_row >= MAX_FAILURES_IN_A_ROW:
                return failures | dict.fromkeys(wanted[index:], cause)
    if wanted:
        progress(1.0, "Downloaded")
    return failures


def _fetch(url: str, checksum: str, target: Path) -> str | None:
    """None once the file is in place, or else why it is not."""
    downloader = pooch.HTTPDownloader(timeout=TIMEOUT_S)
    for attempt in range(1, ATTEMPTS + 1):
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            pooch.retrieve(url, checksum, target.name, target.parent, downloader=downloader)
            return None
        except requests.HTTPError as error:
            status = getattr(error.response, "status_code", 500)
            cause = f"the server answered {status}"
            if status < 500:
                break
        except (requests.ConnectionError, requests.Timeout) as error:
            if attempt == ATTEMPTS or isinstance(error, requests.ConnectTimeout):
                raise Unreachable("its source cannot be reached; you may be offline") from error
        except requests.RequestException:
            cause = "the transfer was cut short"
        except ValueError:
            cause = "the transfer was corrupt (its checksum differs)"
        except OSError as error:
            raise InputError(
                f"{target} could not be written ({error.strerror}). Set TUGBENCH_CACHE to a "
                "folder that you can write to and that has room."
            ) from error
    return cause


@contextmanager
def _quiet_pooch() -> Iterator[None]:
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel(logging.WARNING)
    try:
        yield
    finally:
        logger.setLevel(level)
