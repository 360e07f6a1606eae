"""The error raised for bad input."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy.

    Attributes:
        field: The keyword at fault, if one is.
        reason: The message for a form, which has its own label and takes percentages.
        hint: What else a caller in code needs to know.
    """

    def __init__(self, reason: str, field: str | None = None, hint: str = "") -> None:
        super().__init__(" ".join(filter(None, [field, reason, hint])))
        self.reason, self.field, self.hint = reason, field, hint
