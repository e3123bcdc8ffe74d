import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { ForetrackError, preset, presets, run, Tracker } from "foretrack";
import { startServer } from "../../scripts/lib/browser.js";
import { foretrack, root, scratch } from "./support.js";

function json(args, input) {
  const { status, stdout, stderr } = foretrack(args, input && JSON.stringify(input));
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

test("presets are listed, printed and run", () => {
  assert.deepEqual(foretrack(["preset"]).stdout.trim().split("\n"), presets());
  const scenario = json(["preset", "orbit"]);
  assert.deepEqual(json(["run", "-"], scenario), run(scenario));
  const [{ x, error, envelope, asymptotic }] = json(["run", "-", "--summary"], scenario).methods;
  assert.deepEqual(
    [x, error, envelope, asymptotic],
    [undefined, undefined, undefined, run(scenario).methods[0].asymptotic],
  );
  assert.equal(
    foretrack(["run", "-", "--csv", "--steps", "5"], JSON.stringify(scenario)).stdout.trim().split("\n").length,
    7,
  );
});

test("the shipped module agrees with the golden cases", () => {
  for (const name of readdirSync(join(root, "tests/golden"))) {
    const { scenario, expected } = JSON.parse(readFileSync(join(root, "tests/golden", name)));
    const numbers = ({ optimum, methods }) =>
      [optimum, methods.map(({ x, error, asymptotic }) => [x, error, asymptotic])].flat(9);
    const ours = numbers(run(scenario));
    assert.ok(
      numbers(expected).every((value, i) => Math.abs(value - ours[i]) <= 1e-9),
      name,
    );
  }
});

test("bad input gives one message and status 2", (t) => {
  const { folder, write } = scratch(t);
  const orbit = write("orbit.json", JSON.stringify(preset("orbit")));
  const cases = [
    [["launch"], /command/],
    [["preset", "none"], /orbit/],
    [["run"], /file: is missing/],
    [["run", join(folder, "absent")], /no such file/],
    [["run", folder], /is a folder/],
    [["run", orbit, "--fast"], /--fast/],
    [["run", orbit, "--data"], /needs a value/],
    [["run", orbit, "--columns", "a"], /needs --data/],
    [["run", write("cut.json", '{"ts": ')], /not valid JSON/],
    [["run", write("ts.json", JSON.stringify({ ...preset("orbit"), ts: -1 }))], /ts: must be above 0/],
    [["run", orbit, "--data", write("short.csv", "a,b\n1,2")], /too few samples/],
    [["import", write("words.csv", "a\nb")], /no column of numbers/],
    [["import", write("ok.csv", "a\n1"), "--decimal", "dot"], /decimal/],
    [["import", join(folder, "ok.csv"), "--encoding", "runic"], /encoding/],
    [["sweep", orbit, "--x", "agents"], /has no “agents”/],
    [["sweep", orbit, "--x", "ts=1e-9:1"], /steps/],
    [["sweep", orbit, "--x", "order=a,b"], /--x/],
    [["--port", "http"], /--port/],
  ];
  for (const [args, words] of cases) {
    const { status, stdout, stderr } = foretrack(args);
    assert.deepEqual([status, stdout, stderr.trim().split("\n").length], [2, "", 1], `${args}: ${stderr}`);
    assert.match(stderr, words);
  }
});

test("tables are imported, and used as the signal", (t) => {
  const { write } = scratch(t);
  const table = write("t.csv", Buffer.from("t;\xe0;b;c\n0;1,5;2;0\n1;-200;3;0\n2;2,5;4;0", "latin1"));
  const options = ["--missing", "-200", "--encoding", "windows-1251", "--columns", "а,b"];
  const { columns, rows } = json(["import", table, ...options]);
  assert.deepEqual(
    [columns, rows],
    [
      ["а", "b"],
      [
        [1.5, 2],
        [1.5, 3],
        [2.5, 4],
      ],
    ],
  );
  const scenario = { ...preset("orbit"), problem: { kind: "least-squares" } };
  assert.deepEqual(json(["run", "-", "--data", table, "--steps", "all", ...options], scenario).optimum, rows);
});

test("sweep prints its report and saves its plot", (t) => {
  const file = join(scratch(t).folder, "plot.svg");
  const { values, methods } = json(["sweep", "-", "--x", "ts=0.1:1:5", "--svg", file], preset("robots"));
  assert.deepEqual([values.length, methods.map(({ slope }) => Math.round(slope))], [5, [1, 2, 3, 2, 2]]);
  assert.match(readFileSync(file, "utf8"), /slope 3\.0/);
});

test("the tracker gives a scenario's iterates on live data, and refuses by name", () => {
  const rows = Array.from({ length: 30 }, (_, k) => [1, 2, 3].map((j) => Math.sin(0.1 * j * k)));
  const method = { predictor: { kind: "extrapolation", order: 3 }, np: 4, nc: 1, solver: { kind: "fbs", step: 0.1 } };
  const cases = [
    [{ kind: "least-squares", softplus: 1 }, rows[0], rows.slice(1)],
    [{ kind: "graph", window: 5, lambda1: 1, lambda2: 1 }, rows.slice(0, 5), rows.slice(5)],
    [{ kind: "formula", cost: "(x - t)^2", dimension: 1 }, [0], [[1], [2], [3]]],
  ];
  for (const [problem, first, rest] of cases) {
    const tracker = new Tracker({ problem, method, first });
    assert.throws(() => tracker.correct(rest[0].map(() => Number.NaN)), { field: "sample[0]" });
    const iterates = rest.map((row) => tracker.predict() && tracker.correct(row));
    const signal = problem.kind === "formula" ? undefined : { kind: "samples", rows };
    assert.deepEqual(
      iterates,
      run({
        version: 1,
        problem: { ...problem, signal },
        ts: 1,
        steps: rest.length,
        methods: [method],
      }).methods[0].x.slice(1),
    );
  }
  assert.throws(
    () => run({ ...preset("orbit"), ts: Number.NaN }),
    (error) => error instanceof ForetrackError && error.field === "ts",
  );
});

test("the server is on loopback, serves the site alone, and takes the next port", async (t) => {
  const first = await startServer();
  t.after(first.stop);
  const { hostname, port } = new URL(first.url);
  const second = await startServer(["--port", port]);
  t.after(second.stop);
  assert.ok(hostname === "127.0.0.1" && Number(new URL(second.url).port) > Number(port));
  const status = (path) =>
    new Promise((resolve) => get({ hostname, port, path }, (response) => resolve(response.resume().statusCode)));
  const paths = [
    "/?preset=lasso",
    "/foretrack.html",
    "/package.json",
    "/../package.json",
    "/%2e%2e/package.json",
    "/assets/",
    "/%",
  ];
  assert.deepEqual(await Promise.all(paths.map(status)), [200, 200, 404, 404, 404, 404, 404]);
});

test("a legal table runs even if its JSON would pass the limit for a scenario", (t) => {
  // Standardised, each of these 7 million digits takes about 20 characters.
  const line = (k) => Array.from({ length: 100 }, (_, j) => (k * k + 3 * j * k + j) % 7).join();
  const table = scratch(t).write("large.csv", Array.from({ length: 70_000 }, (_, k) => line(k)).join("\n"));
  const methods = [{ predictor: { kind: "none" }, nc: 1, solver: { kind: "fbs" } }];
  const scenario = { version: 1, problem: { kind: "least-squares" }, ts: 1, methods };
  const [result] = json(["run", "-", "--summary", "--data", table, "--standardise"], scenario).methods;
  assert.deepEqual([result.status, result.gradients], ["ok", 69_999]);
});

const irish = process.env.IRISH_TEMPERATURES ?? join(root, "../shared/data/ireland-hourly-2017.csv");
const skip =
  !existsSync(irish) && "skipped: the Irish temperatures are not bundled; set IRISH_TEMPERATURES to their file";

test("on the Irish temperatures, prediction helps the graph as in the paper", { skip }, () => {
  const [none, , second, third] = json(["reproduce", "--json", "--data", irish]).tables[1].rows.map(
    ([, cells]) => cells[1].ours,
  );
  assert.ok(second <= 0.65 * none && third <= 0.65 * none);
});

test("on the Irish temperatures, adaptive is no worse than the best fixed order", { skip }, (t) => {
  const predictors = [...[1, 2, 3, 4, 5, 6].map((order) => ({ kind: "extrapolation", order })), { kind: "adaptive" }];
  const methods = predictors.map((predictor) => ({ predictor, np: 30, nc: 1, solver: { kind: "fbs" } }));
  const scenario = { ...preset("lasso"), ts: 1, steps: 2000, methods };
  const means = json(["run", "-", "--summary", "--data", irish, "--standardise"], scenario).methods.map(
    ({ mean }) => mean,
  );
  const ratio = means.pop() / Math.min(...means);
  t.diagnostic(`ratio ${ratio.toFixed(3)}`);
  assert.ok(ratio <= 1);
});
