// A peer for the benchmarks: OR-Tools CP-SAT on the standard models, for instances of small integers.
// @ts-check
import { readFileSync } from "node:fs";

const { CpModel, CpSolver, LinearExpr } = await import(
  `${process.env.OPTARIUM_BENCH_PEERS}/node_modules/or-tools-wasm/build/javascript/node/cp-sat.js`
);

/** @typedef {(chosen: (variable: object) => boolean) => object} SolutionReader */

/** @param {object} line @returns {never} */
function finish(line) {
  console.log(JSON.stringify(line));
  process.exit(0);
}

/**
 * One variable for each half-integer point, and at most one point near either end of each step.
 * @param {any} model
 * @param {{delta: number, lengths: number[], graph: {vertices: number, edges: [number, number][]}}} instance
 * @returns {SolutionReader}
 */
function dispersion(model, { delta, lengths, graph }) {
  if (![delta, ...lengths].every(Number.isInteger) || lengths.reduce((a, b) => a + b, 0) > 1e5) {
    finish({ declined: "the lengths are too fine for a grid" });
  }
  /** @type {number[][]} */
  const near = Array.from({ length: graph.vertices }, () => []);
  /** @type {{edge: number, offset: string, count: number}[]} */
  const inner = [];
  graph.edges.forEach(([u, v], edge) => {
    for (let step = 1, last = u; step <= 2 * lengths[edge]; step++) {
      const next = step < 2 * lengths[edge] ? near.push([]) - 1 : v;
      if (next !== v) inner.push({ edge, offset: `${step}/2`, count: 1 });
      near[last].push(next);
      near[next].push(last);
      last = next;
    }
  });
  const points = near.map(() => model.newBoolVar());
  near.forEach((others, p) => {
    for (const q of others.filter((q) => p < q)) {
      let ball = new Set([p, q]);
      for (let radius = 1; radius < delta; radius++) ball = new Set([...ball].flatMap((r) => [r, ...near[r]]));
      model.addAtMostOne([...ball].map((r) => points[r]));
    }
  });
  model.maximize(LinearExpr.sum(points));
  return (chosen) => ({
    vertices: [...Array(graph.vertices).keys()].filter((v) => chosen(points[v])),
    runs: inner.filter((_, i) => chosen(points[graph.vertices + i])),
  });
}

/**
 * A variable for each product, tied only in the direction that its cost could abuse.
 * @param {any} model
 * @param {{first: any, second: any, q: {dense?: number[][]}, c: number[], d: number[]}} instance
 * @returns {SolutionReader}
 */
function copic(model, { first, second, q, c, d }) {
  if (!q.dense || ![c, d, ...q.dense].flat().every(Number.isInteger) || ![first, second].every((f) => ["subsets", "uniform"].includes(f.kind))) {
    finish({ declined: "it needs a dense Q of integers, and subsets or uniform families" });
  }
  const [x, y] = [first, second].map((family) => {
    const chosen = Array.from({ length: family.size }, () => model.newBoolVar());
    if (family.kind === "uniform") model.addLinearConstraint(LinearExpr.sum(chosen), family.rank, family.rank);
    return chosen;
  });
  const [terms, costs] = [[...x, ...y], [...c, ...d]];
  q.dense.forEach((row, i) =>
    row.forEach((cost, j) => {
      const both = model.newBoolVar();
      if (cost > 0) model.addBoolOr([x[i].not(), y[j].not(), both]);
      else [x[i], y[j]].forEach((factor) => model.addImplication(both, factor));
      terms.push(both);
      costs.push(cost);
    }),
  );
  model.minimize(LinearExpr.weightedSum(terms, costs));
  return (chosen) => ({ first: [...x.keys()].filter((i) => chosen(x[i])), second: [...y.keys()].filter((j) => chosen(y[j])) });
}

const instance = JSON.parse(readFileSync(0, "utf8"));
const model = new CpModel();
const solutionOf = (instance.problem === "copic" ? copic : dispersion)(model, instance);
const solver = new CpSolver();
process.on("SIGTERM", () => {}); // CP-SAT keeps the limit itself, and reports only when it returns
const status = solver.statusName(
  await solver.solve(model, {
    numWorkers: Number(process.env.OPTARIUM_THREADS),
    randomSeed: Number(process.env.OPTARIUM_SEED),
    maxTimeInSeconds: Math.max(0.1, Number(process.env.OPTARIUM_TIME_LIMIT ?? 1e9) - process.uptime()),
  }),
);
if (status !== "OPTIMAL" && status !== "FEASIBLE") finish({ status: "unknown" });
finish({ status: status.toLowerCase(), bound: solver.bestObjectiveBound(), solution: solutionOf((variable) => solver.booleanValue(variable)) });
