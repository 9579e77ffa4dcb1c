"""xlcalc recalc with several workbooks, and with --check."""

import json
import subprocess
import sys

import pytest
from support import stored_values, with_sheet_data, workbook, xlcalc

DOUBLE = workbook({"A1": 2, "B1": "=2*A1"}, {"x": "=S!$A$1", "y": "=S!$B$1"})  # stores 999


@pytest.fixture
def recalc(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: xlcalc("recalc", *words)


def test_check_names_the_cell_and_both_values_and_passes_once_refreshed(recalc, save):
    save(DOUBLE)
    result = recalc("book.xlsx", "--check", "--json", "-o", "book.xlsx")
    message = "The stored value is 999.0, and the recomputed one 4.0."
    assert result.exit_code == 1
    assert json.loads(result.stdout) == {
        "results": {"y": 4},
        "problems": [{"cell": "S!B1", "severity": "error", "message": message}],
    }
    again = recalc("book.xlsx", "--check")
    assert (again.exit_code, "Check passed: 1 " in again.stdout) == (0, True)


@pytest.mark.parametrize(
    ("formula", "kind", "stored", "status"),
    [
        ("1/3", "n", "0.333333333333333", 0),
        ("1/3", "n", "0.333333", 1),
        ("1E-18", "n", "1E-16", 1),
        ("SIN(PI())", "n", "0", 0),
        ("1E-13", "n", "0", 1),
        ("0", "n", "", 1),
        ("1=1", "b", "1", 0),
        ("1=1", "n", "1", 1),
        ('"1"', "n", "1", 1),
        ('"PASS"', "str", "PASS", 0),
        ('"PASS"', "str", "Pass", 1),
        ('""', "str", "", 0),
        ('"2.500000000"', "str", "2.500000001", 1),
        ('XLCALC_PACK({"x";-2.5})', "str", "x               -2500000001E-009", 0),
        ('XLCALC_PACK({"x";-2.5})', "str", "x               -2500000010E-009", 1),
        ('XLCALC_PACK({"x";-2.5})', "str", "X               -2500000000E-009", 1),
        ('XLCALC_PACK({"x";-2.5;1})', "str", "x               -2500000000E-009", 1),
        ('""', "str", "FAIL", 1),
        ("NA()", "e", "#N/A", 0),
        ("NA()", "e", "#REF!", 1),
        ("NO_SUCH_FUNCTION()", "e", "#NAME?", 1),
    ],
)
def test_what_counts_as_a_difference(recalc, save, formula, kind, stored, status):
    save(with_sheet_data(f'<row><c t="{kind}"><f>{formula}</f><v>{stored}</v></c></row>'))
    result = recalc("book.xlsx", "--check")
    assert (result.exit_code, "Check passed" in result.stdout) == (status, status == 0)


def test_long_texts_are_quoted_from_where_they_differ(recalc, save):
    formula, stored = 'REPT("ab",100)&amp;"PASS"', "ab" * 100 + "FAIL"
    save(with_sheet_data(f'<row><c t="str"><f>{formula}</f><v>{stored}</v></c></row>'))
    message = recalc("book.xlsx", "--check").stderr
    assert 'is "...ababababFAIL", and the recomputed one "...ababababPASS".' in message


def test_check_covers_every_cell_of_an_array_and_takes_a_tolerance(recalc, save):
    save(workbook({"A1:A2": "{={1000;5}}", "B1": "=1000"}))
    problems = json.loads(recalc("book.xlsx", "--check", "--tolerance", "1 %", "--json").stdout)
    assert [problem["cell"] for problem in problems["problems"]] == ["S!A2"]


def test_what_rests_on_the_date_is_told_and_not_checked(recalc, save):
    save(workbook({"A1": "=TODAY()", "A2": "=A1+1", "A3": "=999"}))
    result = recalc("book.xlsx", "--check")
    assert (result.exit_code, "Check passed: 1 " in result.stdout) == (0, True)
    assert "Warning in S!A1, S!A2: It rests on TODAY" in result.stderr
    save(workbook({"A1": "=TODAY()", "A3": "=998"}))
    assert recalc("book.xlsx", "--check").exit_code == 1


def test_several_workbooks_all_run_and_give_the_worst_status(recalc, save):
    save(DOUBLE, "a.xlsx"), save(b"notes", "b.xlsx"), save(DOUBLE, "c.xlsx")
    result = recalc("a.xlsx", "b.xlsx", "c.xlsx", "--set", "x=5", "--json")
    books = json.loads(result.stdout)["workbooks"]
    assert result.exit_code == 2
    assert [(book["workbook"], book["results"], len(book["problems"])) for book in books] == [
        ("a.xlsx", {"y": 10}, 0),
        ("b.xlsx", {}, 1),
        ("c.xlsx", {"y": 10}, 0),
    ]
    recalc("c.xlsx", "-o", "c.xlsx")
    result = recalc("a.xlsx", "c.xlsx", "--check")
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (
        1,
        "Errors in 1 of 2 workbooks: a.xlsx",
    )
    assert "a.xlsx: Error in S!B1" in result.stderr


def test_pattern_skips_lock_files_and_copies_go_to_a_folder(recalc, save, tmp_path):
    (tmp_path / "job [1]").mkdir(), (tmp_path / "out").mkdir()
    save(DOUBLE, "job [1]/a.xlsx"), save(b"lock", "job [1]/~$a.xlsx")
    result = recalc("job [1]/*.xlsx", "-o", "out", "--json")
    assert (result.exit_code, len(json.loads(result.stdout)["workbooks"])) == (0, 1)
    assert stored_values(tmp_path / "out" / "a.xlsx")["S!B1"] == 4


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("book.xlsx --check --set x=1", "--check or --set"),
        ("book.xlsx --tolerance 1e-6", "belongs to --check"),
        ("book.xlsx --check --tolerance 5", "below 1"),
        ("book.xlsx other.xlsx -o out.xlsx", "must be a folder"),
        ("book.xlsx old/Book.xlsx -o .", "one at a time"),
        ("*.xlsm --check", "does not exist"),
    ],
)
def test_bad_call(recalc, save, tmp_path, arguments, words):
    path = save(DOUBLE)
    result = recalc(*arguments.split())
    assert (result.exit_code, words in result.stderr) == (2, True)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], DOUBLE)


def test_results_that_only_pass_on_an_error_share_a_line(recalc, save):
    cells = {"A1": "=REL_BETA(2)", "B1": "=A1", "B2": "=A1+1", "B3": "=B2", "C1": "=NA()+A2"}
    names = {"one": "=S!$B$1", "two": "=S!$B$2", "three": "=S!$B$3", "other": "=S!$C$1"}
    save(workbook(cells, names))
    lines = [line for line in recalc("book.xlsx").stderr.splitlines() if line.startswith("Error")]
    assert len(lines) == 3
    assert lines[0].startswith("Error in S!A1: REL_BETA")
    assert sum(line.endswith(": 3 results are #NUM!, which began in S!A1.") for line in lines) == 1
    assert recalc("book.xlsx", "--json").stdout.count("which began in S!A1") == 3


def test_recalc_loads_neither_openpyxl_nor_pandas(save):
    command = [sys.executable, "-X", "importtime", "-m", "xlcalc", "recalc", save(DOUBLE)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert loaded & {"numpy", "openpyxl", "pandas"} == {"numpy"}
