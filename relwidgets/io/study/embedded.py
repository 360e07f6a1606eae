"""A study inside its own report, so that whatever opens a study opens a report too."""

from ...core.errors import InputError

_START, _END = '<script type="application/json" id="relstudy">', "</script>"


def as_element(study: str) -> str:
    """Return an HTML element that holds a study's JSON as data, which no browser runs."""
    # JSON has "<" only within strings, where this escape means the same and cannot end the element.
    return _START + study.replace("<", "\\u003c") + _END


def study_in(contents: bytes) -> bytes:
    """Return the study that a report holds. Anything but a web page is returned as it is."""
    if not contents.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<"):
        return contents
    _, found, rest = contents.partition(_START.encode())
    if not found:
        raise InputError(
            "It is not a study, nor a report that holds one. A report holds none if an input was "
            "set in code, or if an earlier release wrote it. Open the .relstudy file."
        )
    return rest.partition(_END.encode())[0]
