"""The exceptions."""


class Error(Exception):
    """A term or a request that cadsolve cannot accept."""


class Undecided(Error):
    """A call that has no `unknown` to return met a limit, or a problem beyond the solver."""


Z3Exception = Error
