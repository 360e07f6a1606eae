"""The error raised for bad input."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause, and says what to do.

    It is a kind of `ValueError`.

    Parameters
    ----------
    reason : str
        What is wrong. If it starts in lower case, it follows on from the name of the field.
    field : str, optional
        The argument at fault, or the one that would settle a doubt.
    hint : str, optional
        Anything more that a caller in code needs to know, and the user of a form does not.

    Examples
    --------
    >>> try:
    ...     rw.Belief.from_test(failures=7, exposure=-1)
    ... except rw.InputError as error:
    ...     print(error.field)
    exposure
    """

    def __init__(self, reason: str, field: str | None = None, hint: str = "") -> None:
        self.reason, self.field, self.hint = reason, field, hint
        said = self.about(field or "")
        super().__init__(said + f" {hint}" if hint else said)

    def about(self, subject: str) -> str:
        """Return the reason as a sentence about something other than the argument.

        Parameters
        ----------
        subject : str
            What to call the input at fault, such as the label of its box.

        Returns
        -------
        str
        """
        if subject and self.reason[:1].islower():
            return f"{subject} " + self.reason  # with +, a length keeps the place of its unit
        return self.reason
