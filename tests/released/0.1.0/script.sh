#!/bin/sh
# Uses the commands, flags, JSON keys, CSV columns and exit statuses of Tercet 0.1.0.
set -eux

exits() {
  wanted=$1
  shift
  status=0
  tercet "$@" >out.txt || status=$?
  [ "$status" = "$wanted" ]
}

# Usage: holds EXPRESSION, in Python, of the last output as `d`.
holds() {
  python3 -c "import json, sys; d = json.load(open('out.txt')); sys.exit(not ($1))"
}

exits 0 check problem.yaml
exits 0 solve problem.yaml --method exact --weights 2,1,1 --deadline 2s --time-limit 60 --gap 1e-5 \
  --threads 1 --duplication selective --normalize bounds --json -o new.json
holds "d['status'] == 'optimal' and abs(d['objective'] + 0.103012) < 2e-5 and d['gap'] <= 1e-5"
holds "{'task', 'copy', 'device', 'core', 'start', 'finish'} <= d['schedule'][0].keys()"
exits 0 check problem.yaml new.json
exits 1 check problem.yaml new.json --deadline 0.5s --json
holds "not d['valid'] and d['violations'][0]['rule'] == 'deadline'"

exits 0 solve problem.yaml --method heft --max-energy 40J --min-reliability 0.99 --json
holds "d['status'] == 'feasible' and d['energy'] <= 40"
exits 1 solve problem.yaml --deadline 100ms --json
holds "d['status'] == 'infeasible' and d['reasons']"
exits 2 solve missing.yaml
exits 2 solve problem.yaml --no-such-flag
exits 3 solve problem.yaml --method heft --deadline 100ms

exits 0 inspect problem.yaml --json
holds "d['tag'] == {'nodes': 24, 'arcs': 72} and d['etag'] == {'nodes': 32, 'arcs': 120}"
holds "d['milp']['variables'] == 615 and d['milp']['constraints'] == 1832"
for format in lp mps; do
  exits 0 export problem.yaml --format $format -o model.$format
  [ -s model.$format ]
done
exits 0 export problem.yaml --format dot --graph etag -o etag.dot
grep -q digraph etag.dot

exits 0 pareto problem.yaml --objectives latency,energy --tolerance 0.01 --json
holds "d['complete'] and abs(min(p['energy'] for p in d['points']) - 16.35) < 0.1"
exits 0 simulate problem.yaml front.json --point 2 --runs 1000 --seed 1 --jitter 10% --json
holds "d['runs'] == 1000 and 1.28 < d['latency']['p99'] < 1.41 and d['missed_deadlines'] == 0"
exits 0 report problem.yaml result.json -o result.html
exits 0 report problem.yaml result.json -o result.svg
exits 0 report problem.yaml front.json -o front.html
grep -q recognise result.html
grep -q recognise result.svg
grep -q recognise front.html

exits 0 compare problem.yaml --methods exact,heft --csv
[ "$(cut -d, -f5,6 out.txt | xargs)" = "method,status exact,optimal heft,feasible" ]
exits 0 sweep sweep.yaml --threads 1 -o again.csv
[ "$(head -n 1 again.csv | cut -d, -f1-17)" = "$(head -n 1 sweep.csv | cut -d, -f1-17)" ]

exits 0 generate --tasks 6 --seed 3 --platform c1 -o fresh.json
python3 -c "import json; assert json.load(open('fresh.json')) == json.load(open('generated.json'))"
printf 'digraph { a [Weight=2]; b [Weight=3]; c [Weight=3]; a -> b [Weight=1]; a -> c [Weight=1] }' >graph.dot
exits 0 import graph.dot --processors 2 -o graph.yaml
exits 0 solve graph.yaml --method milp --json
holds "d['status'] == 'optimal' and d['latency'] == 6"
