"""What goes wrong with one document costs that document alone."""

import pypdfium2
import pytest

import kbc
from kbc import KbcError, LimitError, Limits, limits


def errors(report):
    return {outcome.input.source.path.stem: outcome.error for outcome in report.outcomes}


def test_a_crash_a_kill_or_an_exception_costs_one_document(kb, rows, moody):
    report = kb.build(map(moody, ["crash", "die", "die once", "raise", "warn"]), jobs=1)
    assert errors(report) == {
        "crash": "its worker crashed (Segmentation fault)",
        "die": "its worker was killed, perhaps for want of memory",
        "die once": None,
        "raise": "unexpected KeyError: 'raise'",
        "warn": None,
    }
    assert dict(rows("SELECT replace(file, '.moody', ''), error FROM documents")) == errors(report)


def test_a_hang_in_native_code_is_ended_with_all_it_started(kb, moody, readers, until, is_gone):
    hang = moody("hang")
    [failure] = kb.build(hang, limits=Limits(seconds=4)).failures
    assert 'the limit "seconds" of 4' in failure.error
    assert len(readers(hang)) == 2
    until(lambda: all(map(is_gone, readers(hang))))


def test_a_document_that_swells_is_ended_and_the_next_is_read(kb, moody, paper):
    found = errors(kb.build(moody("swell"), moody("ok"), paper, jobs=1, limits=Limits(memory=600 * 10**6)))
    assert 'the limit "memory" of 600 MB' in found.pop("swell")
    assert found == {"ok": None, "decay": None}


def test_each_page_adds_to_the_default_time(kb, moody, monkeypatch):
    monkeypatch.setattr(Limits, "seconds_for", lambda _, pages: 600 if pages in (0, 1) else pages / 10**6)
    assert 'the limit "seconds" of 0.001' in kb.build(moody("long")).failures[0].error
    monkeypatch.undo()
    assert [Limits().seconds_for(0), Limits().seconds_for(1000), Limits(seconds=5).seconds_for(1000)] == [600, 60600, 5]


def test_convert_is_isolated_too_and_keeps_the_order(run_kbc, moody, paper):
    files = moody("swell"), moody("crash"), paper, moody("ok")
    result = run_kbc("convert", *files, "--to", "markdown", "--limit", "memory=600MB")
    assert (result.returncode, result.stdout[:7], result.stdout[-7:]) == (1, "# Decay", "Words.\n")
    assert ['"memory"' in result.stderr, "crashed" in result.stderr] == [True, True]


def write_past(folder, limit):
    if limit == "pages":
        with pypdfium2.PdfDocument.new() as pdf:
            for _ in range(11):
                pdf.new_page(100, 100)
            pdf.save(folder / "a.pdf")
        return [folder / "a.pdf"]
    texts = {
        "bytes": {"a.md": "Words. " * 2, "b.tex": r"\input{c}", "c.tex": "Words."},
        "nesting": {
            "a.html": "<html><body>" + "<div>" * 11 + "Words.",
            "b.xml": "<article><body>" + "<sec>" * 11 + "<p>Words.</p>" + "</sec>" * 11 + "</body></article>",
            "c.tex": "{" * 11 + "Words." + "}" * 11,
            "d.md": ">" * 11 + " Words.",
        },
    }[limit]
    for name, text in texts.items():
        (folder / name).write_text(text)
    return [folder / name for name in texts if (limit, name) != ("bytes", "c.tex")]


@pytest.mark.parametrize("limit", ["bytes", "pages", "nesting"])
def test_input_past_a_limit_is_refused_with_its_name(kb, run_kbc, tmp_path, limit):
    files, low = write_past(tmp_path, limit), Limits(**{limit: 10})
    assert [f'the limit "{limit}" of 10' in each.error for each in kb.build(files, limits=low).failures] == [
        True
    ] * len(files)
    assert f"--limit {limit}=N" in run_kbc("convert", files[0], "--limit", f"{limit}=10").stderr
    with pytest.raises(LimitError, match=limit):
        kbc.read(files[0], limits=low)
    assert not [each for each in kb.build(files).failures if "limit" in each.error]


def test_a_lower_limit_does_not_erase_what_is_stored(kb, rows, paper):
    kb.build(paper)
    assert str(kb.build(paper, limits=Limits(bytes=10))) == "1 document: 1 unchanged"
    assert kb.build(paper, limits=Limits(bytes=10), force=True).failures
    assert rows("SELECT status FROM documents") == [("done",)]


def test_latex_that_is_slow_to_survey_does_not_hold_up_the_main_process(kb, tmp_path):
    uses = "".join(rf"\def\a{{{'x' * 1000}}}" + r"\a" * 100 for _ in range(90))
    (tmp_path / "slow.tex").write_text(uses)
    assert '"seconds"' in kb.build(tmp_path / "slow.tex", limits=Limits(seconds=0.3)).failures[0].error


def test_limits_are_written_with_units():
    assert Limits.parse(["memory = 1.5 GiB", "SECONDS=2h", "pixels=9M", "pages=10_000"]) == Limits(
        memory=3 * 2**29, seconds=7200, pixels=9_000_000, pages=10_000
    )
    assert limits.current() == Limits()


@pytest.mark.parametrize(
    "setting", ["time=3", "pages", "pages=0", "pages=-1", "pages=3GB", "seconds=1e999", "pages=1,5"]
)
def test_a_limit_that_makes_no_sense_is_refused(setting):
    with pytest.raises(KbcError, match="limit"):
        Limits.parse([setting])
