"""The names that a test body can import. Every other module of this package is private."""

__all__ = ["CpuLimitExceeded"]


class CpuLimitExceeded(BaseException):
    """The test has exceeded a CPU or time limit.

    Like KeyboardInterrupt, this is not an Exception, so `except Exception` does not hide it.
    """
