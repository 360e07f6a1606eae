"""Bytes to text."""

import codecs
import re

from ...core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949", "big5", "mac_roman"]
_CONTROLS = re.compile(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]")
# In cp1252: three accents running, or a byte that Western text hardly uses.
_NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{3}|"
    rb"[\x81-\x83\x86-\x8b\x8d-\x90\x98\x9a\x9b\x9d-\x9f\xa4\xa6\xa8\xaf\xb3\xb8\xb9]"
)


def decode(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding had to be inferred."""
    encoding = encoding or _marked(data)
    if encoding:
        return _strictly(data, encoding), ()
    if len(_CONTROLS.findall(data[:4000])) > 8 or data.startswith(b"%PDF"):
        raise InputError("This is not a table. Give a CSV, TSV, xlsx, xls or ods file.")
    try:
        return data.decode("utf-8"), ()
    except UnicodeDecodeError:
        pass
    sample = b"\n".join(
        re.findall(rb"[^\r\n\t,;\x80-\xff]{0,20}[\x80-\xff][^\r\n\t,;]*", data)[:2000]
    )
    lenient = sample.decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", lenient)) >= lenient.count("\ufffd"):
        _strictly(data, "utf-8")  # UTF-8 with a stray byte, which this names
    encoding = _code_page(sample)
    text = _strictly(data, encoding)
    shown = sample.split(b"\n")[0].decode(encoding, "replace")[:40]
    return text, (
        f"The file does not say how its text is encoded. It was read as {encoding}, which gives "
        f"“{shown}”. If that is wrong, give encoding=.",
    )


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for encoding, low, high in (("utf-16-le", 0, 1), ("utf-16-be", 1, 0)):
        if start[high::2].count(0) > len(start) / 4 and not start[low::2].count(0):
            return encoding
    return None


def _code_page(sample: bytes) -> str:
    # A few accents among ASCII letters are too little for statistics, and nearly always Western.
    if not _NOT_WESTERN.search(sample):
        return "cp1252"
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    if best is None:
        raise InputError("is needed: the text is not UTF-8. Or save it as CSV UTF-8.", "encoding")
    return best.encoding


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except (LookupError, TypeError):
        raise InputError(f"is not a known text encoding: {encoding!r}.", "encoding") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"is in doubt: row {line} has a character that is not {encoding}. Retype it, or name "
            "the file's encoding.",
            "encoding",
        ) from None
