"""Page names for ids, which are users' text, and which addresses in a rulebook may be links."""

import re
from collections.abc import Iterable
from hashlib import sha256

_PLAIN = re.compile(r"[A-Za-z0-9](?:[A-Za-z0-9._-]{0,78}[A-Za-z0-9])?")
# Windows takes these for devices, whatever follows the dot.
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com[0-9]|lpt[0-9])(?:\..*)?", re.IGNORECASE)
_WEB_ADDRESS = re.compile(r"https?://[^\s/\\]\S*", re.IGNORECASE)


def page_names(folder: str, ids: Iterable[str]) -> dict[str, str]:
    """A file for each id that is its own on any file system. Give the oldest first, so that old links keep working.

    An id that is a plain file name is used as it is. Any other gets a digest after `~`, which no plain name has.
    """
    names, taken = {}, set()
    for id in ids:
        if _PLAIN.fullmatch(id) and not _DEVICE.fullmatch(id) and id.lower() not in taken:
            taken.add(id.lower())
            stem = str(id)
        else:
            words = "-".join(re.findall(r"[A-Za-z0-9]+", id))[:60] or folder
            stem = f"{words}~{sha256(id.encode(errors='surrogatepass')).hexdigest()[:12]}"
        names[id] = f"{folder}/{stem}.html"
    return names


def is_web_address(text: str) -> bool:
    return text.isprintable() and _WEB_ADDRESS.fullmatch(text) is not None


def reading_order(id: str) -> list[tuple[str, int, str]]:
    """A sort key that puts rule 62 before rule 1000."""
    parts = re.findall(r"([^0-9]*)0*([0-9]*)", id.casefold())
    return [(words, len(digits), digits) for words, digits in parts]
