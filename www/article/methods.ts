/** The methods and the race along a wall that the article and the lessons share. */
import type { Method, Scenario } from "../../js/api/types.js";
import { race, STYLES } from "../core/styles.js";

/** The style of a method that aims its cost ahead. */
const AIMED = STYLES.rival;

export function extrapolatingAnswers(nc: number): Method {
  return {
    label: "Extrapolate the answers",
    predictor: { kind: "solution", order: 3 },
    np: 0,
    nc,
    solver: { kind: "fbs" },
    lead: "answer",
    style: STYLES.other,
  };
}

export function predictingCost(np: number, nc: number): Method {
  return { ...(race([3], np, nc, "fbs")[0] as Method), label: "Predict the cost" };
}

export const AIMING: Method = { ...predictingCost(5, 3), label: "Predict and aim ahead", lead: "cost", style: AIMED };

/** A fit that averages noise away. Its lead makes the correction step use the fit too. */
export function longFit(np: number): Method {
  return {
    label: "Long fit, I = 3",
    predictor: { kind: "extrapolation", order: 3, span: 40 },
    np,
    nc: 1,
    solver: { kind: "gradient" },
    lead: "cost",
    style: AIMED,
  };
}

/**
 * Changes the preset `wall`. The bowl goes round a thin ellipse and darts through a small disc, so that a miss is
 * large beside the disc, and the error has time to settle between crossings. Each method has its best Nc from 1 up.
 */
export function alongWall(scenario: Scenario): Scenario {
  Object.assign(scenario.problem, {
    signal: { kind: "sinusoid", amplitude: [2.4, 0.3], omega: [0.2, 0.2], phase: [0, Math.PI / 2] },
    regularizer: { kind: "ball", center: [0, 0], radius: 0.5 },
  });
  const methods = [extrapolatingAnswers(2), predictingCost(7, 1)];
  return Object.assign(scenario, { ts: 0.5, stepTime: 0.5 / 8, steps: 130, x0: [-0.35, -0.3], methods });
}
