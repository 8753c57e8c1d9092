"""The command line of junit-pyodide. This package has no API."""
