"""`nlp.add_pipe("vaux")`. spaCy imports this whenever it starts, so vaux itself loads later."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.tokens import Doc, Span

if TYPE_CHECKING:
    from vaux.pipeline import Pipeline
    from vaux.sources import Additions
    from vaux.tagging.tagged import TaggedWord

FORMAT_VERSION = 1
_DEFAULTS: dict[str, Any] = {
    "lang": None,
    "grammars": [],
    "lexicons": [],
    "spans_key": "vaux",
    "use_tags": True,
}


class Component:
    """Puts a span for each group in `doc.spans`; `span._.vaux` is the group's `to_dict()`."""

    def __init__(
        self, lang: str, grammars: list[str], lexicons: list[str], spans_key: str, use_tags: bool
    ) -> None:
        self._paths = lang, grammars, lexicons
        self._additions: Additions | None = None  # read late: a saved pipeline brings its own copy
        self._spans_key = spans_key
        self._use_tags = use_tags

    def __call__(self, doc: Doc) -> Doc:
        pipeline = self._pipeline()
        is_tagged = self._use_tags and (doc.has_annotation("POS") or doc.has_annotation("TAG"))
        groups = pipeline.groups(doc.text, _tagged_words(doc, pipeline) if is_tagged else None)
        _spans().store(doc, self._spans_key, [group.to_dict() for group in groups])
        return doc

    def to_bytes(self, *, exclude: Any = ()) -> bytes:
        import srsly

        lang, grammars, lexicons = self._read()
        saved = {
            "version": FORMAT_VERSION,
            "lang": lang,
            "grammars": grammars,
            "lexicons": lexicons,
        }
        return bytes(srsly.msgpack_dumps(saved))

    def from_bytes(self, content: bytes, *, exclude: Any = ()) -> Component:
        import srsly

        from vaux.errors import VauxError
        from vaux.sources import Additions, Source

        saved = srsly.msgpack_loads(content)
        if saved["version"] != FORMAT_VERSION:
            raise VauxError(
                f"this vaux reads component format {FORMAT_VERSION}, not {saved['version']}"
            )
        files = (tuple(map(Source._make, saved[kind])) for kind in ("grammars", "lexicons"))
        self._additions = Additions(saved["lang"], *files)
        return self

    def to_disk(self, path: str | Path, *, exclude: Any = ()) -> None:
        Path(path).write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Any = ()) -> Component:
        return self.from_bytes(Path(path).read_bytes())

    def _read(self) -> Additions:
        from vaux.sources import read_additions

        self._additions = self._additions or read_additions(*self._paths)
        return self._additions

    def _pipeline(self) -> Pipeline:
        from vaux.pipeline import shared_pipeline

        return shared_pipeline(self._read())


def _tagged_words(doc: Doc, pipeline: Pipeline) -> list[TaggedWord]:
    from vaux.lexicon.annotations import UPOS
    from vaux.tagging.tagged import TaggedWord

    own_tags = pipeline.language.lexicon.annotations.own_tags
    has_sentences = doc.has_annotation("SENT_START")
    words = []
    for token in doc:
        annotation = {"xpos": token.tag_}
        if token.tag_ not in own_tags or token.tag_ in UPOS:
            annotation = {"upos": token.pos_, **token.morph.to_dict()} if token.pos_ else {}
        is_last = bool(token.is_sent_end) if has_sentences else token.text in (".", "!", "?")
        ends = is_last or "\n\n" in token.text
        words.append(TaggedWord(token.text, token.idx, token.idx + len(token), annotation, ends))
    return words


def _spans() -> Any:
    return import_module("vaux.integrations.spacy_spans")


Span.set_extension("vaux", getter=lambda span: _spans().group_of(span), force=True)
# The spans carry the data, so there is nothing to set when `from_json` brings a copy of it.
Doc.set_extension(
    "vaux", getter=lambda doc: _spans().groups_of(doc), setter=lambda doc, _: None, force=True
)


@Language.factory("vaux", default_config=_DEFAULTS, assigns=["doc.spans"])  # type: ignore[untyped-decorator, unused-ignore]
def make_component(
    nlp: Language,
    name: str,
    lang: str | None,
    grammars: list[str],
    lexicons: list[str],
    spans_key: str,
    use_tags: bool,
) -> Component:
    return Component(lang or nlp.lang, grammars, lexicons, spans_key, use_tags)
