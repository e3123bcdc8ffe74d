/** The state of JavaScript's live tracker: refusals, status, reset and free. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { run, Tracker } from "foretrack";

const method = (kind, np, nc, step) => ({ predictor: { kind: "extrapolation" }, np, nc, solver: { kind, step } });
const refused = (field) => ({ name: "ForetrackError", field });
const state = ({ x, w, y, counts, status }) => ({ x, w, y, counts, status });

test("a refused sample leaves the tracker as it was", () => {
  const A = [1, 2].map((entry) => [entry, entry]);
  for (const [setup, good, bad, field] of [
    [
      {
        problem: { kind: "formula", cost: "(x - log(t))^2 + x^4", dimension: 1 },
        method: method("fbs", 2, 2),
        first: [1],
      },
      [[1.1]],
      [[-1]],
      "sample",
    ],
    [
      {
        problem: { kind: "least-squares", constraint: { A, c: [1, 2] } },
        method: method("admm", 2, 9),
        first: [2, 2],
        moving: ["c"],
      },
      [[2, 2], { c: [2, 4] }],
      [[2, 2], { c: [1, 5] }],
      "constraint",
    ],
    [
      {
        problem: { kind: "graph", window: 2, lambda1: 1, lambda2: 1 },
        method: method("fbs", 1, 1),
        first: [
          [0, 1, 2],
          [1, 0, 2],
        ],
      },
      [[1, 1, 0]],
      [[1, Number.NaN, 0]],
      "sample[1]",
    ],
  ]) {
    const [tracker, twin] = [new Tracker(setup), new Tracker(setup)];
    assert.throws(() => tracker.correct(...bad), refused(field));
    assert.deepEqual(state(tracker), state(twin));
    assert.deepEqual(tracker.correct(...good), twin.correct(...good));
    tracker.reset(setup.first);
    assert.deepEqual(state(tracker), state(new Tracker(setup)));
    assert.deepEqual(tracker.correct(...good), twin.x);
  }
});

test("the status says how the correction ended", () => {
  const regularizer = {
    kind: "polytope",
    A: [
      [1, 1, 0],
      [0, 1, 1],
      [1, 0, 1],
    ],
    b: 1,
  };
  const after = (method, samples) => {
    const tracker = new Tracker({ problem: { kind: "least-squares", regularizer }, method, first: [0, 0, 0] });
    for (let k = 0; k < samples; k++) tracker.correct([9, 9, 9]);
    return tracker.status;
  };
  assert.equal(after(method("active-set", 0, 2), 1), "capped");
  assert.equal(after(method("active-set", 0, 9), 1), "optimal");
  assert.equal(after(method("fbs", 0, 2), 1), "stepped");
});

test("a reset brings back a tracker that has diverged", () => {
  const tracker = new Tracker({ problem: { kind: "least-squares" }, method: method("fbs", 0, 50, 9), first: [1, 2] });
  for (let k = 0; k < 10; k++) tracker.correct([1, 2]);
  assert.equal(tracker.status, "diverged");
  assert.throws(() => tracker.reset([1, 2, 3]), refused("first"));
  assert.throws(() => tracker.reset(), refused("first"));
  assert.throws(() => tracker.reset([1, 2], [0]), refused("x0"));
  assert.throws(() => tracker.reset([1, 2], [0, Number.NaN]), refused("x0"));
  tracker.reset(new Float64Array([3, 4]), [3, 4]);
  assert.deepEqual([tracker.status, tracker.x, tracker.correct([3, 4])], ["stepped", [3, 4], [3, 4]]);
});

test("a freed tracker gives its memory back, and then throws", () => {
  const D = Array.from({ length: 200 }, (_, i) => Array.from({ length: 200 }, (_, j) => 1 / (1 + Math.abs(i - j))));
  const make = () => new Tracker({ problem: { kind: "least-squares", D }, method: method("prs", 1, 1), first: D[0] });
  make().free();
  const before = process.memoryUsage().external;
  for (let i = 0; i < 100; i++) make()[Symbol.dispose]();
  assert.ok(process.memoryUsage().external - before < 20e6, "each would otherwise keep 1 MB");
  const tracker = make();
  tracker.free();
  tracker.free();
  const uses = [() => tracker.predict(), () => tracker.correct(D[1]), () => tracker.reset(D[1])];
  for (const use of [...uses, ...["x", "w", "y", "counts", "status"].map((name) => () => tracker[name])])
    assert.throws(use, refused("tracker"));
});

test("a lead takes its delay as ahead, and gives the answers of a run", () => {
  const rows = Array.from({ length: 12 }, (_, k) => [Math.sin(0.3 * k), Math.cos(0.2 * k)]);
  const problem = { kind: "least-squares", regularizer: { kind: "ball", center: 0, radius: 0.9 } };
  for (const lead of ["answer", "cost"]) {
    const setup = { problem, method: { ...method("fbs", 3, 1, 0.5), lead }, first: rows[0] };
    assert.throws(() => new Tracker(setup), refused("ahead"));
    assert.throws(() => new Tracker({ ...setup, ahead: -1 }), refused("ahead"));
    const signal = { kind: "samples", rows };
    const { methods } = run({ version: 1, problem: { ...problem, signal }, ts: 1, steps: 11, methods: [setup.method] });
    const tracker = new Tracker({ ...setup, ahead: 0.25 });
    assert.deepEqual(
      rows.slice(1).map((row) => tracker.correct(row)),
      methods[0].x.slice(1),
    );
  }
});

test("a lead on the cost takes samples where the past costs are undefined", () => {
  const problem = { kind: "formula", cost: "(x + t)^2 - 0.1*log(x + t)", dimension: 1 };
  const leading = { ...method("gradient", 3, 10, 0.1), lead: "cost" };
  const tracker = new Tracker({ problem, method: leading, first: [0], x0: [0.3], ahead: 0.5 });
  for (let k = 1; k <= 11; k++) tracker.correct([0.2 * k]);
  assert.ok(Math.abs(tracker.x[0] + 2.2 - Math.sqrt(0.05)) < 0.15, String(tracker.x));
});

test("a quadratic program takes a forecast of its own, drops one that is infeasible, and gives multipliers", () => {
  const problem = {
    kind: "quadratic",
    H: [
      [2, 0],
      [0, 1],
    ],
    A: [[1, 1]],
    l: [Number.NEGATIVE_INFINITY],
    u: 3,
    lower: -1,
    upper: 2,
  };
  const tracker = new Tracker({ problem, method: method("active-set", 20, 20), first: [0, 0], moving: ["u"] });
  const near = (actual, expected) =>
    assert.deepEqual(
      actual.map((value) => Number(value.toFixed(9)) + 0),
      expected,
    );
  near(tracker.predict([-4, -4], { u: 3 }), [1, 2]);
  const before = tracker.counts.proxes;
  near(tracker.correct([-4, -4], { u: 2.7 }), [0.9, 1.8]);
  assert.equal(tracker.status, "optimal");
  assert.ok(tracker.counts.proxes - before <= 3);
  near(tracker.w, [-2.2, 0, 0]);
  near(tracker.predict([-4, -4], { u: -5 }), [0.9, 1.8]);
  assert.throws(() => tracker.correct([-4, -4], { u: -5 }), { name: "ForetrackError" });
  near(tracker.correct([-4, -4], { u: Number.POSITIVE_INFINITY }), [2, 2]);
});
