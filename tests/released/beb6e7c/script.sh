#!/bin/sh
# Uses the commands, flags, JSON keys and CSV columns that were new in beb6e7c.
set -eux

# Usage: gives STATUS EXPRESSION ARGUMENT..., where the expression is Python, of the JSON as `d`.
gives() {
  wanted=$1
  expression=$2
  shift 2
  status=0
  tercet "$@" --json >out.json || status=$?
  [ "$status" = "$wanted" ]
  python3 -c "import json, sys
d = json.load(open('out.json'))
near = lambda key, value: abs(d[key] - value) < 1e-3
sys.exit(not ($expression))"
}

gives 0 "d['status'] == 'optimal' and near('latency', 0.951) and d['limits'] == {'period': 0.6}" \
  solve problem.yaml --weights latency=1 --period 600ms
gives 1 "d['status'] == 'infeasible' and d['reasons']" solve problem.yaml --period 5fps
gives 0 "near('worst_latency', 1.0535) and d['waits'] and d['limits']['overruns'] == 'all'" \
  solve problem.yaml --weights 1,0,0 --overruns all --overrun 10% -o new.json
gives 0 "d['valid']" check problem.yaml new.json
gives 0 "near('latency', 1.361) and near('energy', 15.261) and d['problem_digest']" \
  solve problem.yaml --rates 1ms=4mJ --stats
gives 0 "{row['level'] for row in d['schedule'] if row['device'] == 'hub'} == {'eco'}
  and all({'from', 'to', 'start', 'finish'} <= t['hops'][0].keys() for t in d['transfers'])
  and abs(d['devices'][0]['idle_energy'] - 2 * 1.361) < 1e-3" solve problem.yaml --weights 0,1,0

cp overruns.json again.json
gives 0 "d['worst_latency'] < 1.0211" \
  solve problem.yaml --weights 1,0,0 --overruns 2 --start again.json -o again.json
gives 0 "d['status'] == 'optimal'" solve problem.yaml --start front.json

gives 0 "d['valid'] and not d.get('stale')" check problem.yaml period.json
gives 1 "'medium' in {v['rule'] for v in d['violations']}" check problem.yaml period.json --period 150ms
sed 's/deadline: 3 s/deadline: 4 s/' problem.yaml >edited.yaml
gives 0 "d['valid'] and d['stale']" check edited.yaml period.json

gives 0 "near('worst_latency', 1.021) and d['over_worst_latency'] == d['missed_task_deadlines'] == 0
  and d['overruns'] == 2 and {'planned', 'mean', 'max'} <= d['energy'].keys()" \
  simulate problem.yaml overruns.json --overruns 2 --runs 1000
gives 0 "d['backlog']['period'] == 0.6 and not d['backlog']['builds_up']" \
  simulate problem.yaml period.json --runs 100
gives 0 "d['complete'] and abs(d['points'][0]['worst_latency'] - 0.961) < 0.01" \
  pareto problem.yaml --objectives latency,energy --overruns 1
gives 0 "abs(d['runs'][0]['worst_latency'] - 1.021) < 1e-3" \
  compare problem.yaml --weights 1,0,0 --overruns 2
gives 0 "isinstance(d['milp']['declines'], list)" inspect problem.yaml --overruns 1

tercet sweep sweep.yaml --threads 1 -o again.csv
[ "$(cut -d, -f8 again.csv | xargs)" = "status optimal optimal optimal infeasible" ]
head -n 1 again.csv | grep -q ,latency,worst_latency,

for saved in period overruns front; do
  tercet report problem.yaml $saved.json -o $saved.html
  grep -q archive $saved.html
done
tercet report pipeline.yaml trace.json -o trace.svg
grep -q shout trace.svg

gives 0 "d['status'] == 'completed' and d['rehearsal'] and len(d['runs']) == 2 and len(d['hops']) == 2" \
  run pipeline.yaml plan.json --runs 2 --timeout 60s --outputs out -o new-trace.json
[ "$(cat out/shout out/runs/1/keep | xargs)" = "HELLO hello" ]
gives 0 "d['changes']" measure pipeline.yaml --runs 1 -o measured.yaml
status=0
tercet run measured.yaml plan.json || status=$?
[ "$status" = 2 ]
