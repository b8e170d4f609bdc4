"""A peer for the benchmarks. With delta = 2 and unit lengths, a matching's midpoints are a solution."""

import json
import sys
from typing import Any

import networkx


def solve(instance: dict[str, Any]) -> dict[str, Any]:
    if instance["delta"] != 2 or any(length != 1 for length in instance["lengths"]):
        return {"declined": "it needs delta = 2 and unit lengths"}
    graph = networkx.Graph((u, v, {"index": e}) for e, (u, v) in enumerate(instance["graph"]["edges"]) if u != v)
    matching = networkx.max_weight_matching(graph, maxcardinality=True)
    runs = [{"edge": graph.edges[pair]["index"], "offset": "1/2", "count": 1} for pair in matching]
    return {"status": "feasible", "solution": {"runs": runs}}


print(json.dumps(solve(json.load(sys.stdin))))
