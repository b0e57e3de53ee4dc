"""Mail: one message, or an mbox of many. Each is a record, whose fields are its headers."""

from __future__ import annotations

import codecs
import email
import io
import re
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from email.errors import HeaderParseError
from email.header import decode_header, make_header
from email.message import Message

from vaux.errors import VauxError
from vaux.formats.files import TextFile
from vaux.formats.options import InputFile
from vaux.formats.readers.html import read_page
from vaux.formats.readers.markup import Document
from vaux.formats.readers.records import record_passages
from vaux.formats.unpacking import Content
from vaux.passages.passage import Passage
from vaux.text.decoding import marked_encoding

_LARGEST = 50_000_000  # bytes of one message, with its attachments
_LONGEST_HEADER = 10_000  # the standard library takes quadratic time over one
_SEPARATOR = re.compile(rb"From \S.{0,200} \d\d?:\d\d")
_ESCAPED_FROM = re.compile(rb"\A>(?=>*From )")
_QUOTED = re.compile(r"((?:> ?)*>|) ?(.*)")
_ENCRYPTED = ("multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime")
_TRANSFER_ENCODINGS = ("base64", "quoted-printable")


def read(file: InputFile) -> Iterator[Passage]:
    file.why_no_text = "no message has any in its body, and attachments are not read"
    for line, content, is_alone in _messages(file):
        try:
            if len(content) > _LARGEST:
                raise VauxError(f"{file.name}:{line}: a message of over {_LARGEST:,} bytes")
            text, fields = _Letter(file, line).read(content)
        except VauxError as error:
            if is_alone:
                raise
            file.warn(f"{str(error).removeprefix(f'{file.name}:{line}: ')}; skipped", line)
        else:
            yield from record_passages(file, line, text, fields)


def _is_unicode(file: InputFile) -> bool:
    """Whether an editor has saved the whole file anew, so that its charsets no longer hold."""
    return not file.name or bool(marked_encoding(file.content.head))


def _lines(file: InputFile) -> Iterator[bytes]:
    """As bytes, since each part of each message may have a charset of its own."""
    if _is_unicode(file):
        yield from (line.encode(errors="replace") for line in file.lines())
        return
    newlines = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder("latin-1")(), True)
    pending = bytearray()
    for block in file.content.blocks():
        for piece in newlines.decode(block).encode("latin-1").splitlines(keepends=True):
            pending += piece
            if piece.endswith(b"\n") or len(pending) > _LARGEST:
                yield bytes(pending)
                pending.clear()
    yield bytes(pending)


def _messages(file: InputFile) -> Iterator[tuple[int, bytes, bool]]:
    """Each with its first line, and whether it is the file's only one."""
    content, first, is_mbox, is_alone = bytearray(), 1, False, True
    for number, line in enumerate(_lines(file), 1):
        if not content and not line.strip():
            continue
        if (is_mbox or not content) and _SEPARATOR.match(line):
            if content:
                is_alone = False
                yield first, bytes(content), is_alone
            content, first, is_mbox = bytearray(), number, True
        if len(content) <= _LARGEST:
            content += _ESCAPED_FROM.sub(b"", line) if is_mbox else line
    if content:
        yield first, bytes(content), is_alone


class _Letter:
    def __init__(self, file: InputFile, line: int) -> None:
        self._file = file
        self._line = line
        self._place = f"{file.name}:{line}"

    def read(self, content: bytes) -> tuple[str, dict[str, str]]:
        """The text, and the headers that are to be kept."""
        options = self._file.options
        try:
            message = email.message_from_bytes(content, _Message)
            if not message.keys():
                raise VauxError(f"{self._place}: expected the headers of a mail, such as From:")
            names = (name for name in options.keep if name in message)
            fields = {name: self._header(message, name) for name in names}
            if options.field in (None, "text"):
                return self._text(message), fields
            if options.field not in message:
                raise VauxError(f"{self._place}: no header {options.field!r}")
            return self._header(message, options.field), fields
        except RecursionError:
            raise VauxError(f"{self._place}: its parts are nested too deeply") from None
        except (ValueError, TypeError, LookupError):
            raise VauxError(f"{self._place}: a MIME header is malformed") from None

    def _header(self, message: Message, name: str) -> str:
        values = (value for key, value in message.raw_items() if key.lower() == name.lower())
        value = " ".join(", ".join(values).split())
        if not value.isascii():
            return self._decoded(value.encode("ascii", "surrogateescape"), None)
        with suppress(HeaderParseError, LookupError, ValueError):
            return str(make_header(decode_header(value[:_LONGEST_HEADER])))
        return value

    def _text(self, part: Message) -> str:
        kind = part.get_content_type()
        if part.get_content_disposition() == "attachment" and kind not in _ENCRYPTED:
            return ""
        if kind in _ENCRYPTED:
            raise VauxError(f"{self._place}: this message is encrypted, or signed as a whole")
        if part.is_multipart():
            parts = [inner for inner in part.get_payload() if isinstance(inner, Message)]
            if kind != "multipart/alternative":
                return "\n\n".join(filter(str.strip, map(self._text, parts)))
            parts.sort(key=lambda inner: inner.get_content_type() != "text/plain")
            return next(filter(str.strip, map(self._text, parts)), "")
        if part.get_content_maintype() == "multipart":
            raise VauxError(f"{self._place}: the boundary between its parts is missing")
        is_file = part.get_filename() and part.get_content_disposition() != "inline"
        if kind not in ("text/plain", "text/html") or is_file:
            return ""
        text = self._body(part)
        if kind == "text/html":
            return self._page(text)
        if str(part.get_param("format")).lower() == "flowed":
            return _unwrapped(text, deletes_space=str(part.get_param("delsp")).lower() == "yes")
        return text

    def _body(self, part: Message) -> str:
        transfer = str(part.get("content-transfer-encoding", "")).strip().lower()
        if transfer:  # the library knows it only without spaces
            part.replace_header("content-transfer-encoding", transfer)
        content = part.get_payload(decode=True)
        if any(type(defect).__name__ == "InvalidBase64LengthDefect" for defect in part.defects):
            raise VauxError(f"{self._place}: its base64 text is damaged or cut short")
        is_saved_anew = _is_unicode(self._file) and transfer not in _TRANSFER_ENCODINGS
        charset = None if is_saved_anew else part.get_content_charset()
        return self._decoded(content if isinstance(content, bytes) else b"", charset)

    def _decoded(self, content: bytes, charset: str | None) -> str:
        """Mail often names a charset that it does not have, so UTF-8 is believed first."""
        encoding = None if _is_unicode(self._file) else self._file.options.encoding
        if not encoding and charset and (content.isascii() or not _decodes(content, "utf-8")):
            charset = "cp1252" if charset in ("iso-8859-1", "latin1") else charset
            encoding = charset if _decodes(content, charset) else None
        part = Content(self._place, lambda: nullcontext(io.BytesIO(content)))
        try:
            return TextFile(part, self._file.lexicon, encoding).whole()
        except VauxError as error:  # its line is that of the part, not of the file
            cause = str(error).removeprefix(self._place).partition(" ")[2]
            raise VauxError(f"{self._place}: {cause}") from None

    def _page(self, text: str) -> str:
        page = TextFile(self._place, self._file.lexicon, text=text)
        document = Document(self._file, is_html=True)
        return "".join(passage.text for passage in [*read_page(page, document), *document.rest()])


class _Message(Message):
    def set_raw(self, name: str, value: str) -> None:
        super().set_raw(name, value[:_LONGEST_HEADER])


def _decodes(content: bytes, charset: str) -> bool:
    try:
        content.decode(charset)
    except (LookupError, ValueError):
        return False
    return True


def _unwrapped(text: str, deletes_space: bool) -> str:
    """In format=flowed (RFC 3676), a line that ends in a space goes on in the next one."""
    pieces, open_quote = [], None
    for line in text.split("\n"):
        quote, words = _QUOTED.match(line).groups()  # type: ignore[union-attr]
        if quote != open_quote or not words:
            pieces.append(f"\n{quote} " if quote else "\n")
        is_flowed = words.endswith(" ") and words != "-- "
        pieces.append(words[:-1] if is_flowed and deletes_space else words)
        open_quote = quote if is_flowed else None
    return "".join(pieces)[1:]
