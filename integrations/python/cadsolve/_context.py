"""z3py's contexts, which its programs need for threads. Here terms belong to no thread, so a context holds nothing."""


class Context:
    """Accepted wherever z3py takes one, and ignored."""


_MAIN = Context()


def main_ctx() -> Context:
    """The context of everything."""
    return _MAIN
