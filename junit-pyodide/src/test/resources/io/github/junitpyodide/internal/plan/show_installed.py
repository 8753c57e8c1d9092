"""What the guest's own tools say of the installed project "my-lib"."""

from importlib import metadata

import micropip

listed = micropip.list()["my-lib"]
files = metadata.files("my-lib")
complete = all(file.locate().exists() for file in files)
print(metadata.version("my-lib"), listed.source, len(files), complete)
