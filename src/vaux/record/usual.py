"""The columns that are written unless others are chosen. Users' programs rely on these lists, so
they never change: a newer field is written only when it is asked for."""

FEATURES = ("tense", "mood", "verb_form", "modal", "perfect", "progressive", "voice", "reflexive",
            "negated", "question", "polite", "person", "number", "gender")  # fmt: skip
VERB_FEATURES = ("role", "voice", "negated", "reflexive", "perfect", "progressive")

_SINGLE = ("lemma", "predicate", "conjugation", *FEATURES, "tag", "basis")
ALONG_CHAIN = ("predicates", "negation", "valency")

IN_DICT = ("text", "start", "end", *_SINGLE, "verbs", "chunks", "tokens", "inserts", "graphs")
IN_VERB_DICT = ("token", "lemma", "auxiliaries", *VERB_FEATURES, "aspect_class", "valency",
                "predicate", "negation")  # fmt: skip
IN_MARKUP = (*_SINGLE, "chain", *ALONG_CHAIN)
IN_ROW = ("file", "line", "start", "end", "text", *IN_MARKUP)

# A field of the input with one of these names is written with `input_` before it. It has the same
# name in every format, so it gives way to the names of them all.
TAKEN = frozenset([
    *IN_ROW, *IN_DICT, "sentence", "sent_id", "sentence_text", "version", "left", "match", "right",
    "features", "count", "words", "per_million", "merged", "replaced", "captures", "lemmas",
])  # fmt: skip
