"""The phrase rules and function words that make the lexicon for NLTK a grammar of French."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from vaux.tables.slots import terminals

RULES = """\
% start Sentence
Sentence -> S[form=ind]
S[form=?f] -> Subject[slot=?s, agr=?a] VP[subj=?s, infl=[form=?f, agr=?a, +finite]]

# A verb takes its clitics, then its complements in the order of its construction.
VP[subj=?s, infl=?i] -> VBar[subj=?s, comps=end, infl=?i]
VBar[subj=?s, comps=?r, infl=?i] -> \\
    VBar[subj=?s, comps=[first=?c, rest=?r], infl=?i] Complement[slot=?c]
VBar[subj=?s, comps=?c, infl=?i] -> Verb[clitics=none, subj=?s, comps=?c, infl=?i]
VBar[subj=?s, comps=?c, infl=?i] -> Clitics[slot=?k] Verb[clitics=?k, subj=?s, comps=?c, infl=?i]
Verb[clitics=?k, subj=?s, comps=?c, infl=?i] -> \\
    V[voice=active, clitics=?k, subj=?s, comps=?c, infl=?i]
Verb[clitics=?k, subj=?s, comps=?c, infl=[form=?f, agr=?a, finite=?t]] -> \\
    Aux[form=?f, agr=?a, finite=?t] \\
    V[voice=passive, clitics=?k, subj=?s, comps=?c, infl=[form=pp, agr=?a]]

# Add nouns, names, adjectives and adverbs as N, Name, Adj and Adv.
NP[hum=?h, num=?n, agr=[num=?n, gen=?g]] -> Det[num=?n, gen=?g] N[hum=?h, num=?n, gen=?g]
NP[+hum, num=sg, agr=[num=sg, gen=?g]] -> Name[gen=?g]
NP[hum=?h, num=pl, agr=[num=pl]] -> NP[case=obj, hum=?h] 'et' NP[case=obj, hum=?h]
PP[prep=?p, loc=?l, hum=?h, num=?n] -> P[prep=?p, loc=?l, fused=no] NP[case=obj, hum=?h, num=?n]
PP[prep=?p, loc=?l, hum=?h, num=?n] -> \\
    P[prep=?p, loc=?l, fused=[num=?n, gen=?g]] N[hum=?h, num=?n, gen=?g]

NP[case=subj, num=sg, agr=[num=sg, gen=m]] -> 'il'
NP[case=subj, num=sg, agr=[num=sg, gen=f]] -> 'elle'
NP[case=subj, num=pl, agr=[num=pl, gen=m]] -> 'ils'
NP[case=subj, num=pl, agr=[num=pl, gen=f]] -> 'elles'
Det[num=sg, gen=m] -> 'le' | 'un' | 'ce' | 'cet'
Det[num=sg, gen=f] -> 'la' | 'une' | 'cette'
Det[num=sg] -> "l'"
Det[num=pl] -> 'les' | 'des' | 'ces'
Aux[form=ind, agr=[num=sg], +finite] -> 'est'
Aux[form=ind, agr=[num=pl], +finite] -> 'sont'
Aux[form=subj, agr=[num=sg], +finite] -> 'soit'
Aux[form=subj, agr=[num=pl], +finite] -> 'soient'
Aux[form=inf, -finite] -> 'être'
De -> 'de' | "d'"
Que -> 'que' | "qu'"
Ne -> 'ne' | "n'"
Neg -> 'pas' | 'plus' | 'jamais' | 'guère'
Se -> 'se' | "s'"
Le -> 'le' | 'la' | 'les' | "l'"
Lui -> 'lui' | 'leur'
"""
_LOCATIVES = {"à", "au-devant de", "auprès de", "autour de", "chez", "contre", "dans", "de",
              "de chez", "depuis", "derrière", "devant", "en", "entre", "hors de", "jusqu'à", "par",
              "parmi", "près de", "sous", "sur", "vers"}  # fmt: skip
_CONTRACTIONS = {
    "à": {"à": "no", "au": "[num=sg, gen=m]", "aux": "[num=pl]"},
    "de": {"de": "no", "d'": "no", "du": "[num=sg, gen=m]", "des": "[num=pl]"},
}


def preposition_rules(prepositions: Iterable[str]) -> Iterator[str]:
    """For these and the locative ones. `fused` has the features of the article in au or du."""
    for preposition in sorted({*prepositions, *_LOCATIVES}):
        last = re.split("[ ']", preposition)[-1]
        features = f"prep={preposition!r}, {'+' if preposition in _LOCATIVES else '-'}loc"
        for word, fused in _CONTRACTIONS.get(last, {last: "no"}).items():
            words = terminals(preposition.removesuffix(last) + word)
            yield f"P[{features}, fused={fused}] -> {words}\n"
