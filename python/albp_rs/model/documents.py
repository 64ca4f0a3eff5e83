"""What the instance and result documents share."""

from collections.abc import Mapping
from typing import Any

from albp_rs.errors import InputError
from albp_rs.model.words import quoted

FORMAT_VERSION = 1


def opened(document: object, kind: str) -> Mapping[str, Any]:
    """Return the document, if it is of a version that this release reads."""
    if not isinstance(document, Mapping):
        raise InputError(f"The {kind} must be a JSON object, not a {type(document).__name__}.")
    version = document.get("format_version", FORMAT_VERSION)
    if version != FORMAT_VERSION or isinstance(version, bool):
        raise InputError(
            f"The {kind} has format_version {quoted(version)}, but this release reads version "
            f"{FORMAT_VERSION}. A later version needs a later albp-rs."
        )
    return document
