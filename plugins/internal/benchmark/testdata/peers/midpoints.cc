// A peer for the benchmarks. With delta = 2 and unit lengths, a matching's midpoints are a solution;
// the checker rejects them for anything else. It relies on the key order of the canonical form.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <cstdio>

int main() {
  lemon::SmartGraph graph;
  int u = 0, v = 0, read = 0;
  if (std::scanf("{\"delta\":2,\"graph\":{\"directed\":false,\"edges\":[%n", &read) < 0 || read == 0) {
    return std::puts("{\"declined\": \"it needs delta = 2\"}") < 0;
  }
  while (std::scanf("[%d,%d],", &u, &v) == 2) {
    while (graph.maxNodeId() < u || graph.maxNodeId() < v) graph.addNode();
    graph.addEdge(graph.nodeFromId(u), graph.nodeFromId(v));
  }
  lemon::MaxMatching<lemon::SmartGraph> matching(graph);
  matching.run();
  const char* separator = "";
  std::printf("{\"status\":\"feasible\",\"solution\":{\"runs\":[");
  for (lemon::SmartGraph::EdgeIt e(graph); e != lemon::INVALID; ++e) {
    if (matching.matching(e)) {
      std::printf("%s{\"edge\":%d,\"offset\":\"1/2\",\"count\":1}", separator, graph.id(e));
      separator = ",";
    }
  }
  return std::puts("]}}") < 0;
}
