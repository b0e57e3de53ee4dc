"""`nlp.add_pipe("vaux")`. spaCy imports this whenever it starts, so vaux itself loads later."""

# Annotations are not postponed here: before 3.8.12, spaCy cannot read a factory's from strings.
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spacy.language import Language
from spacy.tokens import Doc, Span

if TYPE_CHECKING:
    from vaux.groups import VerbGroup
    from vaux.pipeline import Pipeline
    from vaux.sources import Additions

FORMAT_VERSION = 1
_DEFAULTS: dict[str, Any] = {
    "lang": None,
    "grammars": [],
    "lexicons": [],
    "spans_key": "vaux",
    "use_tags": True,
    "columns": None,
}


class Component:
    """Puts a span for each group in `doc.spans`; `span._.vaux` is the group's `to_dict()`."""

    def __init__(
        self,
        lang: str,
        grammars: list[str],
        lexicons: list[str],
        spans_key: str,
        use_tags: bool,
        columns: str | list[str] | None = None,
    ) -> None:
        self._paths = lang, grammars, lexicons
        self._additions: Additions | None = None  # read late: a saved pipeline brings its own copy
        self._spans_key = spans_key
        self._use_tags = use_tags
        self._columns = columns

    def __call__(self, doc: Doc) -> Doc:
        placed = [(g.start, g.end, g.lemma, g.to_dict(self._columns)) for g in self.groups(doc)]
        _spans().store(doc, self._spans_key, placed, is_usual=self._columns is None)
        return doc

    def groups(self, doc: Doc) -> list["VerbGroup"]:
        """Without storing them."""
        from vaux.integrations.spacy_tokens import tagged_words

        pipeline, text = self._pipeline(), doc.text
        is_tagged = self._use_tags and (doc.has_annotation("POS") or doc.has_annotation("TAG"))
        return pipeline.groups(text, tagged_words(doc, text, pipeline) if is_tagged else None)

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

    def from_bytes(self, content: bytes, *, exclude: Any = ()) -> "Component":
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

    def from_disk(self, path: str | Path, *, exclude: Any = ()) -> "Component":
        return self.from_bytes(Path(path).read_bytes())

    def _read(self) -> "Additions":
        from vaux.sources import read_additions

        self._additions = self._additions or read_additions(*self._paths)
        return self._additions

    def _pipeline(self) -> "Pipeline":
        from vaux.pipeline import shared_pipeline

        return shared_pipeline(self._read())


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
    columns: str | list[str] | None,
) -> Component:
    return Component(lang or nlp.lang, grammars, lexicons, spans_key, use_tags, columns)
