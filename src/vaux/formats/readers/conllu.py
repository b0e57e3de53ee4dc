"""CoNLL-U. A sentence's comments, and those of its document and paragraph, are its fields."""

from __future__ import annotations

import re
from collections.abc import Iterator

from vaux.formats.conllu import read_conllu
from vaux.formats.options import InputFile
from vaux.passages.passage import Anchor, Passage
from vaux.tagging.tagged import TaggedWord

_COMMENT = re.compile(r"#\s*([^=]*[^=\s])\s*=(.*)")
_LASTING = ("newdoc", "newpar", "meta::")


def read(file: InputFile) -> Iterator[Passage]:
    lasting: dict[str, str] = {}
    for sentence in read_conllu(file.lines(), file.name):
        comments = [line for line in sentence.lines if line.startswith("#")]
        fields = {
            comment[1]: comment[2].strip() for comment in map(_COMMENT.match, comments) if comment
        }
        if any(line.lstrip("# ").startswith("newdoc") for line in comments):
            lasting = {}
        lasting |= {name: value for name, value in fields.items() if name.startswith(_LASTING)}
        yield Passage(
            sentence.text,
            file.name,
            sentence.line,
            tagged=[TaggedWord(w.form, w.start, w.end, w.annotation()) for w in sentence.words],
            rows=sentence.lines,
            anchors=(Anchor(0, sentence.line, file.kept(lasting | fields)),),
            is_sentence=True,
            sent_id=fields.get("sent_id"),
        )
