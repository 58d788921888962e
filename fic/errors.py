"""The one exception and the one warning that fic raises."""


class FicError(ValueError):
    """A bad picture, file or option. The message is one line that gives the cause."""


class FicWarning(UserWarning):
    """Something of a picture could not be kept as it was."""
