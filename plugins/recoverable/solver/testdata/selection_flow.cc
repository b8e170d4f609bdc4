// The baseline of BenchmarkSelectionAgainstLEMON: recoverable selection as a
// minimum-cost flow, solved by LEMON's network simplex.
//
// Reads "n p q" and n pairs of costs; prints the optimum and the solver's nanoseconds.
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <iostream>

using Graph = lemon::SmartDigraph;

int main() {
  long long n = 0, p = 0, q = 0;
  std::cin >> n >> p >> q;
  Graph graph;
  Graph::ArcMap<long long> capacity(graph), cost(graph);
  const auto connect = [&](Graph::Node from, Graph::Node to, long long room, long long price) {
    const Graph::Arc arc = graph.addArc(from, to);
    capacity[arc] = room;
    cost[arc] = price;
  };
  // A unit either stays with its item, or is one of the p - q that pass the hub to another.
  const Graph::Node source = graph.addNode(), sink = graph.addNode();
  const Graph::Node dropped = graph.addNode(), added = graph.addNode();
  connect(dropped, added, p - q, 0);
  for (long long i = 0; i < n; i++) {
    long long c1 = 0, c2 = 0;
    std::cin >> c1 >> c2;
    const Graph::Node now = graph.addNode(), later = graph.addNode();
    connect(source, now, 1, c1);
    connect(now, later, 1, 0);
    connect(now, dropped, 1, 0);
    connect(added, later, 1, 0);
    connect(later, sink, 1, c2);
  }
  const auto start = std::chrono::steady_clock::now();
  lemon::NetworkSimplex<Graph, long long> simplex(graph);
  if (simplex.upperMap(capacity).costMap(cost).stSupply(source, sink, p).run() != simplex.OPTIMAL) {
    return 1;
  }
  const std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start;
  std::cout << simplex.totalCost() << " " << elapsed.count() << "\n";
}
