"""A process that has threads at work when it exits, or a language that the core cannot run."""

import warnings

import pytest

import vaux
from vaux.errors import VauxWarning


@pytest.mark.parametrize(
    "text",
    [
        "'It has not been sold. ' * 20",
        "'It has not been sold. ' * 100_000",
        "' '.join(f'www.{n}.org/{m}' for m in range(500))",  # the core calls Python to cut these
    ],
    ids=["short", "long", "rare"],
)
def test_exiting_while_daemon_threads_are_at_work(core, python, text):
    code = f"""
import itertools, threading, time, vaux
def work():
    for n in itertools.count():
        vaux.lemmatize({text})
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.4)  # the threads ask for the GIL while the interpreter exits
slow = Slow()
vaux.lemmatize("It has left.")
for _ in range(3):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
print("leaving")
"""
    assert python(code, VAUX_ENGINE="core") == "leaving\n"


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("(?i)zzq$ -> s", r"a flag such as \(\?i\)"),
        ("(z)?(?(1)q|x)q$ -> s", "a condition"),
        ("(?:z*)+q$ -> s", "a repetition of what may be empty"),
    ],
)
def test_a_language_that_leaves_the_core_says_why_once(on, write, monkeypatch, rule, cause):
    monkeypatch.setenv("VAUX_ENGINE", "core")
    path = write("slow.lexicon", f"[categories]\nV\n[forms]\ngo V\n[respellings]\n{rule}\n")
    files = {"lexicons": path, "grammars": vaux.Graph("<V>/verb").define("Main")}
    with pytest.warns(VauxWarning, match=rf"slow.lexicon:6:1: .*{cause}.*Python engine") as said:
        lemmatizers = [vaux.Lemmatizer("toy", **files) for _ in range(2)]
    assert len(said) == 1
    assert lemmatizers[1].lemmatize("go")[0].lemma == "go"


def test_nothing_is_said_when_the_python_engine_was_asked_for(core, write, monkeypatch):
    monkeypatch.setenv("VAUX_ENGINE", "python")
    path = write("slow.lexicon", "[categories]\nV\n[respellings]\n(?i)qqz$ -> s\n")
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        vaux.Lemmatizer("toy", lexicons=path, grammars=vaux.Graph("<V>/verb").define("Main"))
    assert said == []
