// The baseline of the matching benchmarks. It reads "n m" and m edges, and prints the size of a
// maximum matching and the median seconds of LEMON's MaxMatching alone, over argv[1] runs.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

int main(int argc, char** argv) {
  int n = 0, m = 0;
  if (argc != 2 || std::scanf("%d %d", &n, &m) != 2) return 2;
  lemon::SmartGraph graph;
  for (int v = 0; v < n; v++) graph.addNode();
  for (int e = 0, u = 0, v = 0; e < m; e++) {
    if (std::scanf("%d %d", &u, &v) != 2) return 2;
    graph.addEdge(graph.nodeFromId(u), graph.nodeFromId(v));
  }
  std::vector<double> seconds;
  int size = 0;
  for (int run = 0; run < std::atoi(argv[1]); run++) {
    const auto began = std::chrono::steady_clock::now();
    lemon::MaxMatching<lemon::SmartGraph> matching(graph);
    matching.run();
    seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
    size = matching.matchingSize();
  }
  std::sort(seconds.begin(), seconds.end());
  std::printf("%d %.6f\n", size, seconds[seconds.size() / 2]);
}
