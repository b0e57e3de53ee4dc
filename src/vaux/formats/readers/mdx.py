"""MDX: Markdown with JSX, expressions in braces, and no indented code."""

from __future__ import annotations

from collections.abc import Iterator

from vaux.formats.options import InputFile
from vaux.formats.readers.front_matter import without_front_matter
from vaux.formats.readers.markdown import prose_of
from vaux.formats.readers.masking import masked_passages
from vaux.passages.passage import Passage


def read(file: InputFile) -> Iterator[Passage]:
    source = file.whole()
    prose = prose_of(without_front_matter(source), file.warn, is_mdx=True)
    return masked_passages(file, source, prose)
