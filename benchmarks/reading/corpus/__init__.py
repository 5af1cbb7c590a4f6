"""Each module here is one source of documents, and yields them from `documents()`."""

import importlib
import pkgutil
from collections.abc import Iterator

from benchmarks.reading.documents import Document


def documents() -> Iterator[Document]:
    for module in pkgutil.iter_modules(__path__):
        for document in importlib.import_module(f"{__name__}.{module.name}").documents():
            document.name = f"{module.name}/{document.name}"
            yield document
