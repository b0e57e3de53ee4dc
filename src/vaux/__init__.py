"""vaux lemmatizes compound verbs with finite-state local grammars."""

from vaux.errors import VauxError
from vaux.groups import Token, Verb, VerbGroup
from vaux.lemmatizer import Lemmatizer, lemmatize

__version__ = "0.1.0"
__all__ = ["Lemmatizer", "Token", "VauxError", "Verb", "VerbGroup", "lemmatize"]
