"""Print the example sentences of a folder of lexicon-grammar tables, as unlabelled French text.

python scripts/table_examples.py FOLDER > examples.txt
"""

from __future__ import annotations

import csv
import re
import sys
from pathlib import Path

for path in sorted(Path(sys.argv[1]).glob("*.csv")):
    with path.open(encoding="utf-8", newline="") as lines:
        for row in csv.DictReader(lines, delimiter=";"):
            if example := row.get("<OPT>"):
                first_choices = re.sub(r"\(([^()+]*)\+[^()]*\)", r" \1 ", example)
                print(" ".join(first_choices.replace("<E>", "").split()) + ".\n")
