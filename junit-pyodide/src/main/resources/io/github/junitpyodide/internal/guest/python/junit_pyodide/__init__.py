"""What a test body can import. Every other module of this package is private."""

__all__ = ["CpuLimitExceeded"]


class CpuLimitExceeded(BaseException):
    """The test is over a CPU or time limit.

    Like KeyboardInterrupt it is no Exception, so that `except Exception` does not hide it.
    """
