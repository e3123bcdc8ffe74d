/** The article's figures, as the attributes of a `<foretrack-figure>`. */
import * as wasm from "#wasm";
import type { Method, Scenario, SolverKind } from "../../js/api/types.js";
import { race, STYLES } from "../core/styles.js";
import { counted } from "../ui/format.js";
import { AIMING, alongWall, extrapolatingAnswers, longFit, predictingCost } from "./methods.js";

export interface ArticleFigure {
  scenario: Scenario;
  attributes: Record<string, string | number>;
}

function from(name: string, title: string, fields: Partial<Scenario>): Scenario {
  return { ...JSON.parse(wasm.preset(name)), title, ...fields };
}

function correcting(nc: number, style: number, solver: SolverKind): Method {
  return { ...(race([0], 0, nc, solver)[0] as Method), style, label: counted(nc, "step") };
}

export function articleFigures(): Record<string, ArticleFigure> {
  const orbit = (title: string, methods: Method[], more = {}): Scenario => from("orbit", title, { methods, ...more });
  const counts = [
    correcting(1, 0, "gradient"),
    correcting(5, STYLES.varied, "gradient"),
    correcting(13, STYLES.rival, "gradient"),
  ];
  const predicting = { ...(race([3], 12, 1, "gradient")[0] as Method), label: "Prediction" };
  const timed = { stepTime: 0.5 / 13 };
  const wave = { kind: "sinusoid" as const, amplitude: [2], omega: [0.5], phase: [0] };
  const guessing = { ...(race([2], 30, 0, "gradient")[0] as Method), style: STYLES.other };
  const yardstick = { ...correcting(2, 0, "gradient"), label: "Two correction steps" };
  const wall = alongWall(from("wall", "The cost or the answer", {}));
  const shifting: Method = {
    ...correcting(3, STYLES.shift, "fbs"),
    predictor: { kind: "shift" },
    label: "Shift the last plan",
  };
  return {
    chase: {
      scenario: orbit("A moving minimum", race([0], 0, 1, "gradient"), { steps: 500 }),
      attributes: { panels: "scene", controls: "omega=0.1:0.8", at: 63 },
    },
    lag: {
      scenario: orbit("The lag", counts, { steps: 250 }),
      attributes: { panels: "error", controls: "ts=0.25:1", at: 250, speed: 0 },
    },
    clock: {
      scenario: orbit("The clock", counts, { ...timed, steps: 250 }),
      attributes: { panels: "timeline,error", controls: "measure", at: 100 },
    },
    guess: {
      scenario: orbit("Guessing the next cost", [guessing], {
        problem: { kind: "least-squares", signal: wave },
        ts: 1,
        x0: [0],
      }),
      attributes: { panels: "scene", controls: "order=1:4", at: 25, speed: 0.2 },
    },
    race: {
      scenario: orbit("What prediction buys", [predicting, ...counts.slice(1)], timed),
      attributes: { panels: "scene,timeline", controls: "stepTime=0.0001:0.0384,measure", at: 63 },
    },
    wall: {
      scenario: { ...wall, methods: [...wall.methods, AIMING] },
      attributes: { panels: "scene,error", controls: "radius=0.3:3", at: 95, focus: 0 },
    },
    order: {
      scenario: orbit("Order against sampling time", race([1, 2, 3, 4], 40, 1, "gradient"), { against: "truth" }),
      attributes: { sweep: "ts=0.05:5:7", controls: "np=1:40,measure" },
    },
    noise: {
      scenario: orbit("Order against noise", [yardstick, ...race([1, 2, 3, 4], 40, 1, "gradient"), longFit(40)], {
        ts: 0.1,
        steps: 640,
        against: "truth",
      }),
      attributes: { sweep: "noise=0.00001:1:11", controls: "span@5=3:100" },
    },
    control: {
      scenario: from("mpc", "A controller", {
        problem: { kind: "mpc", horizon: 10, weight: 0.2, limit: 6, path: "lissajous", period: 8 },
        ts: 0.2,
        steps: 400,
        stepTime: 0.2 / 31,
        methods: [
          correcting(1, 0, "fbs"),
          correcting(9, STYLES.varied, "fbs"),
          shifting,
          predictingCost(29, 2),
          extrapolatingAnswers(17),
        ],
      }),
      attributes: { panels: "scene", controls: "period=7:18", at: 136, speed: 0.5 },
    },
  };
}
