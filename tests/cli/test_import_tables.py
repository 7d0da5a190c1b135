"""A table typed in any ordinary way gives the clean one's problem, or a refusal with the cause."""

import pytest

# Two tasks of 1 s and 2 s, one after the other.
CHAIN = [{"id": "a", "time": 1}, {"id": "b", "after": ["a"], "time": 2}]
ROWS = "id,after,time\na,,1\nb,a,2\n"


def tasks(tercet, text):
    return tercet.json("import", "-", "--processors", 2, input=text)["tasks"]


def times(tercet, text):
    return [task["time"] for task in tasks(tercet, text)]


def parents(tercet, text):
    return {task["id"]: task.get("after", []) for task in tasks(tercet, text)}


@pytest.mark.parametrize(
    "heading",
    [
        "predecessor",
        "deps",
        "Dependency",
        "upstream",
        "Predecessor 1",
        "dependsOn",
        "Vorgänger",
        "Blocked by",
        "upstream_task_ids",
        "Predecessor(s)",
        "Prédécesseurs",
        "Parent ID",
    ],
)
def test_headings_for_parents(tercet, heading):
    assert tasks(tercet, f"id,{heading},time\na,,1\nb,a,2\n") == CHAIN


@pytest.mark.parametrize(
    "text",
    [
        "id,successors,time\na,b,1\nb,,2\n",
        "id,Predecessors,Successors,time\na,,b,1\nb,a,,2\n",
        "Activity ID,Activity Name,Original Duration,Predecessor Details\na,X,1,\nb,Y,2,a: FS\n",
        "Task Name,Duration,Start time,Finish,Predecessors\na,1s,1/2/24,1/2/24,\nb,2s,,,1FS\n",
        "No.;Vorgangsname;Dauer;Vorgänger\n10;a;1 Sek.;\n20;b;2 Sek.;10EA\n",
        "id,name,after,time\na,Load,,1\nb,Save,Load,2\n",
        "id,after,time\na,[],1\nb,['a'],2\n",
        "| id | after | time |\n|---|---|---|\n| a | | 1 |\n| b | a | 2 |\n",
        "id,after,time (ms)\n,,ms\na,,1000\nb,a,2000\n",
        "id,after,time\nunit,-,ms\na,,1000\nb,a,2000\n",
        "id,after,time,unit\na,,1000,ms\nb,a,2,s\n",
        "id,after,Duration in ms\na,,1000\nb,a,2 s\n",
        "id,after,timeMs\na,,1000\nb,a,2000\n",
        "id,after,time/ms\na,,1000\nb,a,2000\n",
        "id,after,time,wcet,release\na,,1,5,v1.2\nb,a,2,6,v2\n",
        "ID,Name,Duration,Predecessors\na,X,1,\nb,Y,2,a\n\n\nID,Name,e-mail,Role\n0,Z,,\n",
        ROWS + "Total,,3\nAverage,,1.5\n",
        ROWS + "\nSumme:,,3\nMittelwert,,1.5\nMax,,2\nCount,,2\n",
        ROWS + "合计,,3\n",
        ROWS + "Total time (s),,=SUM(C2:C3)\n",
        ROWS + ",,3\n",
        ROWS + "All tasks,,3\nAverage (n=2),,1.5\nStd Dev,,0.7\nP95,,1.9\n",
        "```\n" + ROWS + "```\n",
        "id,after,time\uff08ms\uff09\na,,\uff11000\nb,a,2000\n",
        "id,after,ms\na,,1000\nb,a,2000\n",
        "id,time,successors,parent,blocking\na,1,b,,yes\nb,2,,group,no\n",
        "#,Name,Duration,Predecessors\na,Review,1,\nb,Review,2,a\n",
        "task_code,target_drtn_hr_cnt,pred_list\nActivity ID,Duration(s),Predecessors\n"
        "a,1,\nb,2,a\n",
        ROWS + ",Total,3\n",
        "id,after,time\nTotal,,3\na,,1\nb,a,2\n",
        "id,after,time\na,,1\nStage 1 total,,1\nb,a,2\nSubtotal,,2\nGrand Total,,3\n",
    ],
)
def test_other_ways_to_type_a_chain(tercet, text):
    assert tasks(tercet, text) == CHAIN


@pytest.mark.parametrize(
    ("text", "latency"),
    [
        ("id,after,time\na,,2\nb,a,3\nTotal,,5\nAverage,,2.5\n", 5),
        ('ID,Name,Duration,Predecessors\n1,A,2 s,\n2,B,3 s,1\n3,C,4 s,1\n4,D,1 s,"2,3"\n', 10),
        ("id,time (ms)\n,ms\na,100\n", 0.1),
        ('id,after,time (ms)\na,,"1,200"\nb,a,"2,500.5"\nc,b,0.5\n', 3.701),
        # These are tasks, whatever they are called and whatever they add up to.
        (ROWS + "total,b,3\n", 6),
        (ROWS + "c,,3\n", 6),
        (ROWS + "sum,,4\n", 7),
        (ROWS + "total_bytes,,3\n", 6),
        (ROWS + "max_pool,,2\n", 5),
        ("id,time\na,1\nmean,1\nb,1\n", 3),
        ("id,time,1,2\n1,1,x,\n2,1,,x\n", 2),
        ("id,time,read,write\na,1,1 MB,2MB\nb,1,2MB,1 MB\n", 2),
        ("id,time,cores,rank\n1,1,2,2\n2,1,1,1\n", 2),
    ],
)
def test_latency_on_one_processor(tercet, text, latency):
    result = tercet.json("solve", "-", "--processors", 1, input=text)
    assert result["latency"] == pytest.approx(latency)


@pytest.mark.parametrize(
    "headings",
    [
        "Max time (ms),Avg time (ms),Min time (ms)",
        "Median time [ms],Mean time [ms],Std dev time [ms]",
        "p95_latency_ms,p50_latency_ms,total_time_ms",
        "latency_ms_max,latency_ms_mean,latency_ms_std",
        "maxTimeMs,avgTimeMs,calls",
        "Min (ms),Mean (ms),Max (ms)",
        "min_ms,worst_case_ms,n",
        'Time (max) [ms],"Time (avg, ms)",n',
        "n,ms/frame,fps",
        "n,Inference time (ms/im),Max time (ms/im)",
        "n,Avg. time per image (ms),fps",
        "n,ms_per_run,fps",
        "Max time (ms),time (ms),Peak RAM (%)",
    ],
)
def test_the_usual_time_is_taken_from_a_table_of_measurements(tercet, headings):
    assert times(tercet, f"Step,{headings}\na,7,33,9") == [0.033]


def test_min_and_std_beside_other_statistics_are_no_units(tercet):
    assert times(tercet, "id,time_min,time_mean,time_std\na,1,2,3") == [2]
    assert times(tercet, "id,Time (min),Max time (min)\na,1,2") == [60]


def test_a_note_names_the_statistics_taken(tercet):
    text = "id,Avg time:p1 (ms),Max time:p1 (ms),Avg power,Peak power,Avg RAM,Peak RAM\n"
    done = tercet("import", "-", "--processors", 1, input=text + "a,33,40,2,3,1 MB,2 MB")
    assert "{id: a, time: {p1: 33 ms}, power: 2 W, memory: 2 MB}" in done.stdout
    assert "column 'Avg time:p1 (ms)' is read as 'time'" in done.stderr
    assert "the columns 'Max time:p1 (ms)', 'Peak power' and 'Avg RAM'" in done.stderr


@pytest.mark.parametrize("cell", ["a and b", "a & b", "a+b", "a/b", "{a, b}"])
def test_ways_to_list_two_parents(tercet, cell):
    assert parents(tercet, f'{ROWS}c,"{cell}",1')["c"] == ["a", "b"]


def test_arcs_in_several_columns_and_spellings(tercet):
    text = 'id,time,Pred 1,Pred 2\n1,1,0,\n2,1,1.0,\n3,1,"1FS+0 days",2FS\n'
    assert parents(tercet, text) == {"1": [], "2": ["1"], "3": ["1", "2"]}


@pytest.mark.parametrize(
    ("heading", "nesting"), [("Outline Level", "1 1 2 2 1"), ("WBS", "1 2 2.1 2.2 3")]
)
def test_a_summary_task_hands_its_arcs_down(tercet, heading, nesting):
    rows = ["1,1 day,", "2,5 days,1", "3,2 days?,", "4,3 days,3", "5,0 days,2"]
    lines = [f"{row},{place}" for row, place in zip(rows, nesting.split(), strict=True)]
    text = "\n".join([f"ID,Duration,Predecessors,{heading}", *lines])
    assert parents(tercet, text) == {"1": [], "3": ["1"], "4": ["1", "3"], "5": ["3", "4"]}
    assert times(tercet, text) == [86400, 2 * 86400, 3 * 86400, 0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('id,time\na,"1,200"\nb,0.5', [1200, 0.5]),
        ('id,time\na,"1,200"\nb,"1,000,000"', [1200, 1e6]),
        ("id;time\na;1.200\nb;2.500,5", [1200, 2500.5]),
        ("id;time\na;1,200\nb;0,5", [1.2, 0.5]),
        ("id,time\na,1\u2019200", [1200]),
        ("id,time\na,0:01:30\nb,1h 30m\nc,PT1M5S\nd,2 Std.", [90, 5400, 65, 7200]),
        ("id,time (mm:ss)\na,1:30", [90]),
        ("id,time (h:mm)\na,1:30", [5400]),
    ],
)
def test_numbers_and_times(tercet, text, expected):
    assert times(tercet, text) == expected


def test_windows_places_and_overruns(tercet):
    text = 'id,time,release (ms),Deadline,only on,overrun (%)\na,1,250,4 s,"P1, p2",30\nb,1\n'
    extras = {"release": 0.25, "deadline": 4, "only_on": ["p1", "p2"], "overrun": 0.3}
    assert tasks(tercet, text) == [{"id": "a", "time": 1, **extras}, {"id": "b", "time": 1}]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("id,inputs,time\na,,1\nb,a,2", 1, "'inputs': this column seems to hold dependencies"),
        ("id,poprzednik,time\n1,,1\n2,1,2", 1, "seems to hold dependencies"),
        ("id,prior,time\n1,-1,1\n2,1,2", 1, "seems to hold dependencies"),
        ("id,needs,time\na,,1\nb,a,2", 1, "seems to hold dependencies"),
        ("id,time,a,b\na,1,0,1\nb,2,0,0", 1, "matrix of dependencies"),
        ("id,time,1,2,3\n1,1,,,\n2,2,x,,\n3,1,x,x,", 1, "matrix of dependencies"),
        ("id,time,reads,writes\na,1,,f.dat\nb,2,f.dat,", 3, "'f.dat' comes from task 'a'"),
        ("id,WBS,time,after\n1,2,1,\n2,3.1,1,\n3,3.2,1,2 3.1", 4, "by its id or by column 'WBS'"),
        ("id,time,unit\na,1,ms\nb,2,", 3, "has no unit"),
        ("id,predecesors,time\na,,1", 1, "did you mean 'predecessors'?"),
        ("ID,Duration,Predecessors\n1,1,\n2,1,1SS", 3, "'1SS' cannot be kept"),
        ("ID,Duration,Predecessors\n1,1,\n2,1,1FS+2 days", 3, "no lag"),
        ("ID,Duration,Predecessors\n1,1,\n2,1,1-FS=P2D", 3, "no lag"),
        ("id,time,after,lag\na,1,,0\nb,1,a,2", 3, "no lag"),
        ("id,time,after,Link type\na,1,,\nb,1,a,Start to Start", 3, "cannot be kept"),
        ("ID,Duration,Active\n1,1,Yes\n2,1,No", 3, "not active"),
        ("ID,Duration\n1,1 day\n2,4 hrs", 3, "8 hours or 24"),
        ("Name,Duration\nPhase,3\n   a,1\n   b,2", 2, "summary task"),
        ("Name,Duration,Predecessors\na,1,\n\nb,1,\nc,1,2", 5, "unknown task '2'"),
        (ROWS + "Average,,7", 4, "may be a task or a summary"),
        (ROWS + "Jumlah,,3", 4, "may be a task or a summary"),
        ("id,time (ms)\n,s\na,1", 2, "the header says 'ms'"),
        ("All times in ms\nid,time\na,1", 1, "as in 'time (ms)'"),
        ("id,Time (ms),Avg. Time (ms)\na,900,9", 1, "it repeats 'Time (ms)'"),
        ("id,Total time (ms)\na,900", 1, "did you mean 'time'"),
        ("id,time,Avg power (mA)\na,1,300", 1, "multiply it by the supply's voltage"),
        ("id,time\na,1:30", 2, "hours and minutes"),
        ("id,time,deadline\na,1,2024-03-01", 2, "is a date"),
        ('id,time\na,"1,200"\nb,0.5\nc,"0,5"', 2, "ambiguous"),
    ],
)
def test_what_is_unclear_is_refused(tercet, text, line, cause):
    (tercet.folder / "f").write_text(text, encoding="utf-8")
    (message,) = tercet("import", "f", "--processors", 2, status=2).stderr.splitlines()
    assert f"f:{line}: " in message
    assert cause in message
