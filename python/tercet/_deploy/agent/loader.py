"""Makes a package of source texts, in memory. A worker runs this file's text with `exec`."""

import importlib.abc
import importlib.util
import sys
from importlib.machinery import ModuleSpec


class SourceFinder(importlib.abc.MetaPathFinder, importlib.abc.InspectLoader):
    def __init__(self, package: str, sources: dict[str, str]) -> None:
        self._package = package
        self._sources = {f"{package}.{name}": text for name, text in sources.items()}
        self._sources[package] = ""

    def find_spec(self, fullname: str, *_: object, **__: object) -> ModuleSpec | None:
        return (
            importlib.util.spec_from_loader(fullname, self) if fullname in self._sources else None
        )

    def is_package(self, fullname: str) -> bool:
        return fullname == self._package

    def get_source(self, fullname: str) -> str:
        return self._sources[fullname]


def install(package: str, sources: dict[str, str]) -> None:
    if package not in sys.modules:
        sys.meta_path.append(SourceFinder(package, sources))
