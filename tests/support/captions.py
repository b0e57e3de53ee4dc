"""Small files of captions."""


def srt(*cues):
    return "".join(
        f"{n + 1}\n00:{n // 60 % 60:02}:{n % 60:02},000 --> 00:{n // 60 % 60:02}:{n % 60:02},900\n"
        f"{cue}\n\n"
        for n, cue in enumerate(cues)
    )


ASS = r"""[Script Info]
Title: It was sold

[V4+ Styles]
Format: Name, Fontname
Style: Default,Arial

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Comment: 0,0:00:00.00,0:00:01.00,Default,,0,0,0,,It was lent.
Dialogue: 0,0:00:01.00,0:00:02.00,Default,Ann,0,0,0,,{\an8}Oh, it {\i1}has{\i0}\Nnot{it was lost}
Dialogue: 1,0:00:01.00,0:00:02.00,Default,Ann,0,0,0,,{\bord2}Oh, it has\Nnot
Dialogue: 0,0:00:02.00,0:00:03.00,Default,,0,0,0,,{\p1}m 0 0 l 9 9{\p0}
Dialogue: 0,0:00:02.00,0:00:03.00,Default,Ann,0,0,0,,been\hmended, but it has
Dialogue: 0,0:00:03.00,0:00:04.00,Default,Bo,0,0,0,,had
"""
