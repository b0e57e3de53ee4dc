"""Mail: single messages and mbox files."""

import base64

import pytest

MENDED = "mend present perfect passive negated"
SAYING = "The café hasn’t been mended."
FROM = "From: ann@a.example\nSubject: It was sold\nMIME-Version: 1.0\n"


def part(kind, body, *headers):
    return "\n".join([f"Content-Type: {kind}", *headers, "", body, ""])


def multipart(kind, *parts):
    body = "".join(f"--{kind}\n{inner}" for inner in parts)
    return part(f"multipart/{kind}; boundary={kind}", f"It was sold.\n{body}--{kind}--")


def packed(charset, label=None):
    body = base64.b64encode(SAYING.encode(charset)).decode()
    kind = f"text/plain; charset={label or charset}"
    return part(kind, body, "Content-Transfer-Encoding: BASE64 ")


PLAIN = part("text/plain", SAYING)
PAGE = part("text/html", "<style>it was sold</style><p>It has <b>not</b> been&nbsp;mended.")
ATTACHED = part("text/plain", "It was sold.", "Content-Disposition: attachment; filename=a.txt")


@pytest.mark.parametrize(
    "body",
    [
        PLAIN,
        PAGE,
        packed("utf-16"),
        packed("cp1252", "iso-8859-1"),
        packed("utf-8", "iso-8859-1"),
        packed("cp1252", "utf-8"),
        packed("utf-8", "unknown-8bit"),
        part(
            "text/plain",
            "It hasn=E2=80=99t been men=\nded.",
            "Content-Transfer-Encoding: quoted-printable",
        ),
        part("text/plain; format=flowed; delsp=yes", "> It has  \n> not been men \n> ded."),
        multipart("alternative", PLAIN, PAGE),
        multipart("alternative", part("text/plain", ""), multipart("related", PAGE)),
        multipart("mixed", multipart("alternative", PAGE, PLAIN), ATTACHED, part("image/png", "a")),
        multipart("mixed", part("message/rfc822", FROM + PLAIN)),
    ],
)
@pytest.mark.parametrize("name", ["a.eml", "a.txt"])
def test_the_body_is_read_once(chains, write, name, body):
    assert chains(write(name, (FROM + body).replace("\n", "\r\n").encode())) == [MENDED]


def test_each_message_of_an_mbox_has_its_headers_and_its_charset(groups, write):
    start = b"From ann@a.example Mon Jan  6 10:00:00 2020\nFrom: =?utf-8?q?Zo=C3=AB?=\n"
    bodies = [
        part("text/plain; charset=cp1252", f"From here.\n{SAYING}").encode("cp1252"),
        part("multipart/encrypted; boundary=a", "--a\n\nb\n--a--").encode(),
        part("text/plain; charset=utf-8", f">From here.\n{SAYING}").encode(),
    ]
    path = write("inbox", b"\n".join(start + body for body in bodies))
    found = groups(
        path, "--keep", "from", keys=("line", "start", "from"), warning=":8: this message is encr"
    )
    assert found == [(1, 20, "Zoë"), (17, 20, "Zoë")]


def test_a_header_may_be_the_text(groups, write):
    assert groups(write("a.eml", FROM + PLAIN), "--field", "subject") == ["was sold"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (SAYING, "expected the headers of a mail"),
        (FROM + part("multipart/mixed; boundary=a", SAYING), "boundary between its parts"),
        (FROM + part("text/plain", "QUJDR", "Content-Transfer-Encoding: base64"), "damaged"),
        (FROM + "Content-Type: message/rfc822\n\n" * 2000, "nested too deeply"),
    ],
    ids=range(4),
)
def test_a_broken_message_is_refused(cli, write, content, cause):
    result = cli("lemmatize", write("a.eml", content))
    assert result.exit_code == 1 and "a.eml:1: " in result.stderr and cause in result.stderr


def test_flowed_quotes_with_spaces_between_their_marks(chains, write):
    content = "From: a@a.example\nContent-Type: text/plain; format=flowed\n\n> > It has \n> > sunk."
    assert chains(write("a.eml", content)) == ["sink present perfect"]


def test_an_outlook_message_is_refused(cli, write):
    result = cli("lemmatize", write("a.msg", b"\xd0\xcf\x11\xe0" + bytes(600)))
    assert result.exit_code == 1 and "msgconvert" in result.stderr
