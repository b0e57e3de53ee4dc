"""EPUB: the pages in their reading order. A paragraph's number in the book stands for its line."""

from __future__ import annotations

from collections.abc import Iterator

from vaux.errors import VauxError
from vaux.formats.files import TextFile
from vaux.formats.options import InputFile
from vaux.formats.readers.html import read_page
from vaux.formats.readers.markup import Document
from vaux.formats.readers.no_text import PICTURES
from vaux.formats.readers.packages import Package, open_package, resolved
from vaux.passages.passage import Passage

_CONTAINER = "META-INF/container.xml"
_SVG = "image/svg+xml"
_ENCRYPTION = "META-INF/encryption.xml"


def read(file: InputFile) -> Iterator[Passage]:
    document = Document(file, is_html=True, counts_paragraphs=True)
    with open_package(file) as book:
        pages = _pages(book, file.name)
        locked = book.elements(_ENCRYPTION, "CipherReference") if _ENCRYPTION in book else []
        if any(resolved(cipher.get("URI", "")) in pages for _, cipher in locked):  # fonts may be
            raise VauxError(f"{file.name}: this book is encrypted (DRM), so it cannot be read")
        for page, media_type in pages.items():
            if media_type == _SVG:
                for _ in book.parse(page, document):
                    yield from document.ready()
            elif not media_type.startswith("image/"):
                with book.content(page) as content:
                    yield from read_page(TextFile(content, file.lexicon), document)
        if any(media_type.startswith("image/") for media_type in pages.values()):
            file.why_no_text = PICTURES
    yield from document.rest()


def _pages(book: Package, name: str) -> dict[str, str]:
    """The spine without the table of contents, and each page's media type."""
    roots = [rootfile.get("full-path", "") for _, rootfile in book.elements(_CONTAINER, "rootfile")]
    root = resolved(roots[0]) if roots else ""
    listed = book.elements(root, "item", "itemref") if root else []
    items = {item.get("id"): item for kind, item in listed if kind == "item"}
    spine = [items.get(reference.get("idref")) for kind, reference in listed if kind == "itemref"]
    if not spine or None in spine:
        raise VauxError(f"{name}: this EPUB file does not say where its pages are")
    return {
        resolved(item.get("href", ""), root): item.get("media-type", "")
        for item in filter(None, spine)
        if "nav" not in item.get("properties", "").split()
    }
