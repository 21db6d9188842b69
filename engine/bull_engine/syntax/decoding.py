"""Bytes to text and back, for files as people save them."""

from __future__ import annotations

import codecs
import os
import re
import stat
from typing import BinaryIO, NamedTuple

MAX_FILE_BYTES = 128 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class UnreadableFile(Exception):
    """A file cannot be read as text; the message names the cause, and `code` is that of a `Load` of it."""

    code = "load"


class FileTooLarge(UnreadableFile):
    """A file is past `MAX_FILE_BYTES`."""

    code = "limit"


class FileFormat(NamedTuple):
    """How a text was stored, so that it can be stored the same way again."""

    encoding: str = "utf-8"
    mark: bytes = b""
    newline: str = "\n"

    def encode(self, text: str) -> bytes:
        """The bytes of `text` in this format. Raises UnicodeEncodeError if the encoding lacks a character."""
        return self.mark + text.replace("\n", self.newline).encode(self.encoding, "surrogateescape")


def unify_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def decode(data: bytes) -> tuple[str, FileFormat]:
    """The text of a file, with `\\n` line ends, and its format.

    Stray bytes in a file that is otherwise UTF-8 become lone surrogates, which `encode` turns back.
    """
    mark, encoding = next((pair for pair in _MARKS if data.startswith(pair[0])), (b"", ""))
    encoding = encoding or _unmarked_encoding(data)
    try:
        text = data[len(mark) :].decode(encoding, "surrogateescape" if encoding == "utf-8" else "strict")
    except UnicodeDecodeError as error:
        raise UnreadableFile(f"it is a binary file, or broken {encoding.upper()} text") from error
    if "\0" in text:
        raise UnreadableFile("it is a binary file, not text")
    pairs = text.count("\r\n")
    counts = {"\n": text.count("\n") - pairs, "\r\n": pairs, "\r": text.count("\r") - pairs}
    return unify_newlines(text), FileFormat(encoding, mark, max(counts, key=counts.__getitem__))


def _unmarked_encoding(data: bytes) -> str:
    sample = data[:4096]
    if b"\0" in sample:  # UTF-16 of mostly ASCII text has a zero in every other byte
        even, odd = sample[::2].count(0), sample[1::2].count(0)
        if max(even, odd) > len(sample) // 4 and min(even, odd) <= len(sample) // 16:
            return "utf-16-le" if odd > even else "utf-16-be"
    if data.isascii():
        return "utf-8"
    text = data.decode("utf-8", "surrogateescape")
    if re.search("[^\x00-\x7f\udc80-\udcff]", text):
        return "utf-8"
    return "latin-1" if re.search(b"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"


def file_name(written: str) -> str:
    """The path that a text names. If the locale cannot spell it, it is taken to be in UTF-8 on the disk."""
    try:
        os.fsencode(written)
    except UnicodeEncodeError:
        return os.fsdecode(written.encode("utf-8", "surrogateescape"))
    return written


def read_text(path: str | os.PathLike[str]) -> tuple[str, FileFormat]:
    """Read and decode a file. Raises UnreadableFile."""
    try:
        if stat.S_ISDIR(os.stat(path).st_mode):
            raise UnreadableFile("it is a folder, not a file")
        with open(path, "rb") as file:
            return _read(file)
    except FileNotFoundError as error:
        raise UnreadableFile("there is no such file") from error
    except OSError as error:
        raise UnreadableFile((error.strerror or "it cannot be read").lower()) from error
    except ValueError as error:
        raise UnreadableFile("that is not a valid file name") from error


def read_source(source: str | os.PathLike[str] | BinaryIO) -> str:
    """The text of a file or a stream of bytes, in any encoding that Bull reads. Raises `UnreadableFile`."""
    return (read_text(source) if isinstance(source, str | os.PathLike) else _read(source))[0]


def _read(stream: BinaryIO) -> tuple[str, FileFormat]:
    data = stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise FileTooLarge(f"it is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    return decode(data)
