"""What goes wrong, as Python has it."""


class FidNetError(Exception):
    """A run failed."""


class InputError(FidNetError, ValueError):
    """A fault in an array, a file, a model, a device or an option. The message names the cause and the remedy."""


class FidNetWarning(UserWarning):
    """Something was assumed or is unsure. Check it before you use the result."""
