"""Print WordNet 3.0's example phrases, one a paragraph, as unlabelled text for `vaux train`.

    python scripts/wordnet_examples.py /usr/share/wordnet > examples.txt

They show thousands of words that a treebank lacks in their typical uses. No label is taken.
"""

import re
import sys
from pathlib import Path


def main(folder: Path) -> None:
    for path in sorted(folder.glob("data.*")):
        for line in path.read_text(encoding="utf-8").splitlines():
            for example in re.findall(r'"([^"]+)"', line.partition("|")[2]):
                if len(example.split()) >= 3:
                    print(example, end="\n\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
