"""CP-SAT's settings: those that `bench/run tune` tries, and the best for each kind of problem."""

from dataclasses import dataclass

from bench.peers.cpsat.kinds import kind_of
from bench.peers.instance import Instance


@dataclass(frozen=True)
class Setting:
    parameters: str  # SatParameters, as text.
    is_hinted: bool = True  # Whether it starts from HEFT's schedule.
    workers: int = 1  # At least; otherwise one for each thread.


# Probing, before the search and during it, often takes longer than the search itself.
NO_PROBING = "cp_model_probing_level: 0 use_sat_inprocessing: false "
BRIEF = NO_PROBING + "symmetry_level: 0 max_presolve_iterations: 1 find_big_linear_overlap: false "

NO_LP = "linearization_level: 0 "
WHOLE_LP = "linearization_level: 2 add_lp_constraints_lazily: false root_lp_iterations: 100000 "
RESTARTS = "search_branching: PORTFOLIO_WITH_QUICK_RESTART_SEARCH "
# No-overlap constraints then reason on intervals alone, with no literal for each pair.
NO_ORDER_LITERALS = "max_size_to_create_precedence_literals_in_disjunctive: 0 "

ONE_THREAD = {
    "default": Setting(""),
    "no-lp": Setting(NO_PROBING + NO_LP),
    "no-lp-brief": Setting(BRIEF + NO_LP),
    "no-lp-cold": Setting(BRIEF + NO_LP, is_hinted=False),
    "no-lp-probing": Setting(NO_LP),
    "no-lp-restarts": Setting(BRIEF + NO_LP + RESTARTS),
    "no-lp-intervals": Setting(BRIEF + NO_LP + NO_ORDER_LITERALS),
    "core": Setting(BRIEF + NO_LP + "optimize_with_core: true"),
    "no-lp-upwards": Setting(BRIEF + NO_LP + "use_objective_lb_search: true"),
    "no-lp-lns": Setting(BRIEF + NO_LP + "interleave_search: true subsolvers: 'no_lp'"),
    "lp": Setting(BRIEF),
    "whole-lp": Setting(BRIEF + WHOLE_LP),
    "whole-lp-cold": Setting(BRIEF + WHOLE_LP, is_hinted=False),
}


def _searches(*names: str) -> str:
    """One worker for each. Any that is left over searches large neighbourhoods."""
    return f"num_full_subsolvers: {len(names)} subsolvers: {list(names)} "


INTERVALS = f"subsolver_params {{ name: 'intervals' {NO_LP} {NO_ORDER_LITERALS} }} "
LONG_ROOT = BRIEF + "root_lp_iterations: 100000 "
BOTH_LPS = LONG_ROOT + _searches("no_lp", "max_lp")

SEVERAL_THREADS = {
    "portfolio": Setting(BRIEF, workers=8),
    "two-workers": Setting(BRIEF),
    "no-lp+lns": Setting(BRIEF + NO_LP + _searches("no_lp")),
    "no-lp+intervals": Setting(BRIEF + NO_LP + INTERVALS + _searches("no_lp", "intervals")),
    "no-lp+whole-lp": Setting(BOTH_LPS),
    "no-lp+whole-lp-cold": Setting(BOTH_LPS, is_hinted=False),
    "whole-lp+lns": Setting(LONG_ROOT + _searches("max_lp")),
    "whole-lp+lns-cold": Setting(LONG_ROOT + _searches("max_lp"), is_hinted=False),
}
SETTINGS = ONE_THREAD | SEVERAL_THREADS

# By kind of problem: on one thread, and on two.
BEST = {
    "shop": ("no-lp-brief", "no-lp+intervals"),
    "dagbench": ("no-lp-brief", "no-lp+intervals"),
    "unrelated": ("no-lp-brief", "no-lp+intervals"),
    "graph": ("no-lp-lns", "no-lp+lns"),
    "thrifty-small": ("no-lp-brief", "no-lp+intervals"),
    "thrifty": ("whole-lp-cold", "portfolio"),
    "fleet": ("whole-lp-cold", "no-lp+whole-lp-cold"),
    "fleet-latency": ("no-lp-brief", "no-lp+intervals"),
    "paper": ("whole-lp-cold", "no-lp+whole-lp-cold"),
    "paper-latency": ("no-lp-brief", "no-lp+intervals"),
    "systems": ("no-lp-intervals", "no-lp+intervals"),
    "site-small": ("no-lp-lns", "no-lp+whole-lp"),
    "site": ("whole-lp-cold", "whole-lp+lns-cold"),
    "site-stream": ("no-lp-intervals", "no-lp+intervals"),
    "net": ("whole-lp-cold", "whole-lp+lns-cold"),
    "net-stream": ("no-lp-brief", "no-lp+intervals"),
}


def best_setting(instance: Instance, threads: int) -> str:
    """More than two cores have room for CP-SAT's own portfolio."""
    return BEST[kind_of(instance)][threads - 1] if threads <= 2 else "portfolio"
