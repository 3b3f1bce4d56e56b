"""What the package raises and warns of. Every message is one line that a user can act on."""


class SdvrpError(Exception):
    """The base of every error that the package raises on purpose."""


class InputError(SdvrpError, ValueError):
    """A file, an array or an option is malformed or out of range."""


class InfeasibleError(SdvrpError):
    """The problem is well formed, but no plan that keeps its rules exists or was found."""


class SdvrpWarning(UserWarning):
    """Part of the input was set aside, or deserves a second look."""
