"""The ways to fail that are told to the user in a line, each with its exit status."""


class PlotError(Exception):
    """A failure for which the input is not to blame."""

    status = 1


class BadInputError(PlotError):
    """A file is missing, foreign or damaged, or the request makes no sense."""

    status = 2
