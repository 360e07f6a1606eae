"""The error raised for bad input."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy.

    Attributes:
        field: The keyword at fault, if one is.
        reason: The message without the keyword, for a form that has its own label.
    """

    def __init__(self, reason: str, field: str | None = None) -> None:
        super().__init__(f"{field} {reason}" if field else reason)
        self.reason = reason
        self.field = field
