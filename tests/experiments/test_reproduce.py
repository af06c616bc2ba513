"""The experiments, through the command line and real worker processes."""

import csv
import json
import os
from collections import Counter
from urllib.parse import parse_qsl, urlsplit

import pytest
from click.testing import CliRunner

import sagitta
from sagitta import catalogue
from sagitta.app.jobs.experiments import measure_trials, table_task
from sagitta.app.jobs.pool import LOWEST_PRIORITY, Pool, WorkerError
from sagitta.app.jobs.slots import JobSlots
from sagitta.cli import main
from sagitta.engine.progress import unwatched
from sagitta.experiments import chart, report
from sagitta.experiments.cases import Case, Experiment, Outcome, Trial
from sagitta.experiments.measuring import measure
from sagitta.experiments.tables import EXPERIMENTS
from sagitta.methods.registry import configure
from sagitta.stored.links import from_parameters


def reproduce(*arguments):
    return CliRunner().invoke(main, ["reproduce", "--jobs", "1", *arguments])


@pytest.fixture(scope="module")
def quick():
    with Pool(1) as pool:
        return {
            k: report.rows_of(e, False, measure_trials(report.trials_of(e, False), pool, unwatched))
            for k, e in EXPERIMENTS.items()
        }


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["powell", "5", "6", "7"])
def test_confirmed_tables_agree(quick, name):
    assert {row.agrees for row in quick[name]} == {True}


def test_table_4_differs_in_relsag_and_where_the_article_failed(quick):
    differing = [row.case for row in quick["4"] if not row.agrees]
    kinds = ("fails" if c.article == "fails" else c.settings["options"][2] for c in differing)
    assert Counter(kinds) == {"s": 5, "fails": 2}
    assert all(row.to_dict()["in_float"] == row.ours for row in quick["4"])


@pytest.mark.parametrize("name", ["8", "9"])
def test_sagitta_takes_n_iterations(quick, name):
    assert {row.agrees for row in quick[name] if row.case.series} == {True}


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_each_difference_has_words_and_each_table_a_chart(quick, name):
    rows = quick[name]
    assert all(row.to_dict()["why"] for row in rows if row.agrees is False)
    traces = chart.figure(rows, ["red", "blue"]).data
    assert sum(len(trace.x) for trace in traces) == 2 * sum(bool(row.case.series) for row in rows)


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_a_link_opens_the_run_that_was_counted(quick, name):
    row = quick[name][1]
    place = from_parameters(dict(parse_qsl(urlsplit(row.link).query)))
    assert (place.problem, place.settings) == (row.case.problems[0], configure(**row.case.settings))


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_full_sizes_name_problems_that_exist(name):
    for case in EXPERIMENTS[name].cases(True):
        entry = catalogue.describe(case.problems[-1])
        assert isinstance(entry, catalogue.Example) or entry.read(case.problems[-1].split(":")[1])


def test_a_failed_run_is_counted_apart():
    found = [Outcome(s, k, 0, "float", None, None, None) for s, k in (("optimal", 4), ("limit", 9))]
    row = report.ReportRow(EXPERIMENTS["10"], Case("two", ("a", "b"), {}, 5), found, []).to_dict()
    assert (row["ours"], row["agrees"], row["status"]) == (4, False, "1 optimal, 1 limit")


@pytest.mark.sweep
def test_json_and_csv(tmp_path):
    result = reproduce("table-6", "--json", "--csv", str(tmp_path / "six.csv"))
    rows = [json.loads(line) for line in result.stdout.splitlines()]
    assert [row["ours"] for row in rows] == [sagitta.solve(r["problem"]).iterations for r in rows]
    with (tmp_path / "six.csv").open(encoding="utf-8") as file:
        assert [int(row["ours"]) for row in csv.DictReader(file)] == [row["ours"] for row in rows]


@pytest.mark.sweep
def test_text_and_an_unknown_table():
    assert "9 of 16 figures agree" in reproduce("4").stdout
    result = reproduce("12")
    assert result.exit_code == 2 and "there is no table '12'" in result.stderr


@pytest.mark.skipif(not hasattr(os, "getpriority"), reason="needs POSIX priorities")
def test_workers_give_way_and_a_lost_one_is_reported():
    with Pool(1) as pool:
        assert os.getpriority(os.PRIO_PROCESS, pool.workers[0].pid) == LOWEST_PRIORITY
        pool.close()
        with pytest.raises(WorkerError, match="km03"):
            list(pool.each(measure, [Trial("km03", {})]))


@pytest.mark.sweep
def test_one_full_job_at_a_time():
    endless = Case("long", ("klee-minty:n=30,mode=-3",) * 50, {"options": "tnnns"}, None)
    slow = Experiment("slow", "Slow", "", lambda full: [endless])
    first, second = (JobSlots().ticket("a", table_task(slow, True), lambda: True) for _ in range(2))
    other = JobSlots().ticket("a", table_task(EXPERIMENTS["7"], True), lambda: True)
    try:
        assert first.job is second.job
        quick = JobSlots().ticket("a", table_task(EXPERIMENTS["6"], False), lambda: True)
        quick.job.join(120)
        assert len(quick.result()) == 20
        assert (other.state, other.job.place) == ("queued", 1)
        first.cancel()
        assert (first.state, second.state) == ("cancelled", "running")
    finally:
        for ticket in (other, first, second):
            ticket.cancel()
        first.job.join(60)
    assert (first.job.state, first.job.is_alive()) == ("cancelled", False)


def test_a_column_of_numbers_holds_nothing_else(quick):
    records = report.sortable(report.shown(quick["4"]))
    assert {type(record["article"]) for record in records} == {int, type(None)}
    assert [record["article says"] for record in records].count("fails") == 2
