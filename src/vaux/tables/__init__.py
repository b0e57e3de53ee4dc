"""The LADL's lexicon-grammar tables of French verbs, after Hathout and Namer."""

from vaux.tables.collection import Tables
from vaux.tables.coverage import Coverage
from vaux.tables.entries import Entry
from vaux.tables.headings import Heading

__all__ = ["Coverage", "Entry", "Heading", "Tables"]
