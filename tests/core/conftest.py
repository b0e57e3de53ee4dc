import pytest

import vaux


@pytest.fixture(scope="session", autouse=True)
def core():
    return pytest.importorskip("vaux._core")


@pytest.fixture(scope="session")
def on():
    """A lemmatizer on the engine of this name, whichever the other tests run on."""

    def on(engine, *arguments, **options):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("VAUX_ENGINE", engine)
            lemmatizer = vaux.Lemmatizer(*arguments, **options)
        name = type(lemmatizer._pipeline._idle[0]).__name__
        assert name == ("ReferenceEngine" if engine == "python" else "CoreEngine")
        return lemmatizer

    return on
