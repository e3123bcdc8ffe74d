/** The article's figures, as the attributes of a `<foretrack-figure>`. */
import * as wasm from "#wasm";
import type { Method, Scenario } from "../../js/api/types.js";
import { race, STYLES } from "../core/styles.js";
import { counted } from "../ui/format.js";

export interface Plate {
  scenario: Scenario;
  attributes: Record<string, string | number>;
}

function from(name: string, title: string, fields: Partial<Scenario>): Scenario {
  return { ...JSON.parse(wasm.preset(name)), title, ...fields };
}

function correcting(nc: number, style: number, solver: "gradient" | "fbs" = "gradient"): Method {
  return { ...(race([0], 0, nc, solver)[0] as Method), style, label: counted(nc, "step") };
}

export function plates(): Record<string, Plate> {
  const orbit = (title: string, methods: Method[], more = {}): Scenario => from("orbit", title, { methods, ...more });
  const counts = [correcting(1, 0), correcting(5, STYLES.varied), correcting(13, STYLES.rival)];
  const timed = { stepTime: 0.5 / 13 };
  const wave = { kind: "sinusoid" as const, amplitude: [2], omega: [0.5], phase: [0] };
  const guessing = { ...(race([2], 30, 0, "gradient")[0] as Method), style: STYLES.other };
  const [plain, predicting] = race([0, 2], 30, 1, "fbs") as [Method, Method];
  const shifted: Method = { ...plain, predictor: { kind: "shift" }, style: STYLES.varied };
  return {
    chase: {
      scenario: orbit("A moving minimum", race([0], 0, 1, "gradient")),
      attributes: { panels: "scene", controls: "omega=0.02:0.8", at: 63 },
    },
    lag: {
      scenario: orbit("The lag", counts, { steps: 160 }),
      attributes: { panels: "error", controls: "ts=0.05:1", at: 160, speed: 0 },
    },
    clock: {
      scenario: orbit("The clock", counts, { ...timed, steps: 160 }),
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
      scenario: orbit(
        "A fair race",
        [
          { ...(race([3], 12, 1, "gradient")[0] as Method), label: "Prediction" },
          { ...correcting(13, STYLES.rival), label: "Correction" },
        ],
        timed,
      ),
      attributes: { panels: "scene,timeline", controls: "stepTime=0.000385:0.0384,measure", at: 63 },
    },
    order: {
      scenario: orbit("Order against sampling time", race([1, 2, 3, 4], 40, 1, "gradient")),
      attributes: { sweep: "ts=0.0625:4:7", controls: "np=1:40" },
    },
    noise: {
      scenario: orbit("Order against noise", race([0, 1, 2, 3, 4], 40, 1, "gradient")),
      attributes: { sweep: "noise=0.00001:1:11", controls: "ts=0.1:1" },
    },
    control: {
      scenario: from("mpc", "A controller", {
        problem: { kind: "mpc", horizon: 10, weight: 0.005, limit: 4, path: "lissajous", period: 7 },
        stepTime: 0.1 / 31,
        methods: [
          correcting(1, 0, "fbs"),
          shifted,
          correcting(31, STYLES.rival, "fbs"),
          { ...predicting, label: "Prediction" },
        ],
      }),
      attributes: { panels: "scene", controls: "period=6:16", at: 160, speed: 0.5 },
    },
  };
}
