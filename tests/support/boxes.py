"""The text of small `.grf` files."""


def grf(*boxes):
    """From (content, targets) for box 0 and for the boxes from 2 on."""
    rows = [boxes[0], ("", []), *boxes[1:]]
    lines = (f'"{text}" 0 0 {len(after)} {"".join(f"{n} " for n in after)}' for text, after in rows)
    return "\r\n".join(["#Unigraph", "SIZE 1 1", "#", str(len(rows)), *lines, ""])


def row(*contents):
    return rows(contents)


def rows(*paths):
    """One sequence of boxes for each path."""
    boxes, firsts = [], []
    for path in paths:
        firsts.append(len(boxes) + 2)
        for left, text in zip(range(len(path), 0, -1), path, strict=True):
            boxes.append((text, [len(boxes) + 3 if left > 1 else 1]))
    return grf(("<E>", firsts), *boxes)
