/** The lessons. Every number in an answer is read from the live run; tests check each claim. */
import type { Method, MethodSummary, Predictor, Scenario, SolverKind } from "../../js/api/types.js";
import { short } from "../ui/format.js";

/** A finished run. */
export interface Reading {
  scenario: Scenario;
  methods: MethodSummary[];
}

export interface Lesson {
  name: string;
  title: string;
  /** The preset that it starts from, and what it changes there. */
  preset: string;
  prepare(scenario: Scenario): void;
  introduction: string;
  question: string;
  options: string[];
  /** The index of the right option. */
  right: number;
  /** The slider, its range, and the value that the lesson asks for. */
  control: { key: string; min: number; max: number; goal: number };
  task: string;
  /** `start` is the run that the lesson opens with. */
  reading(now: Reading, start: Reading): string;
  moral: string;
  showsBound?: true;
  /** Adds one more method at the end. */
  finale?: { invitation: string; predictor: Predictor; reading(now: Reading): string };
}

const error = ({ methods }: Reading, method: number): number => methods[method]?.asymptotic ?? Number.NaN;
const outcome = (run: Reading, method: number): string =>
  run.methods[method]?.status === "diverged" ? "diverged" : short(error(run, method));
const times = (larger: number, smaller: number): string => short(larger / smaller, 2);

/** "I = 1: 0.2; I = 2: 0.03" */
function listing(run: Reading, value: (method: number) => string): string {
  return run.methods.map(({ label }, method) => `${label.replace("Extrapolation ", "")}: ${value(method)}`).join("; ");
}

function leader(run: Reading): string {
  const ranked = run.methods
    .filter(({ asymptotic }) => asymptotic !== null)
    .sort((a, b) => (a.asymptotic ?? 0) - (b.asymptotic ?? 0));
  return ranked[0]?.label ?? "no method";
}

/** Order 0 is correction only. */
function race(orders: number[], np: number, nc: number, kind: SolverKind, step?: number): Method[] {
  return orders.map((order) => ({
    predictor: order === 0 ? { kind: "none" } : { kind: "extrapolation", order },
    np: order === 0 ? 0 : np,
    nc,
    solver: { kind, step },
  }));
}

export const LESSONS: Lesson[] = [
  {
    name: "lag",
    title: "Why correction alone lags",
    preset: "orbit",
    prepare: (scenario) => Object.assign(scenario, { methods: race([0, 2], 12, 1, "gradient") }),
    introduction:
      "The bowl is the cost, and its lowest point x* keeps moving. The orange method waits for each new cost, then takes Nc steps downhill. The blue one first guesses where the bowl is going, and starts walking there early.",
    question: "Give both methods five correction steps, not one. What happens to orange's lag?",
    options: ["It disappears", "It shrinks, but stays", "It grows"],
    right: 1,
    control: { key: "nc", min: 1, max: 10, goal: 5 },
    task: "Move Nc to 5.",
    reading: (now, start) =>
      `Correction alone is now ${outcome(now, 0)} behind; it began ${outcome(start, 0)} behind. With the same correction steps, prediction is ${times(error(now, 0), error(now, 1))} times closer.`,
    moral:
      "Each step removes only a share of the error, and each sample adds the optimum's move back on. The two balance at a lag. Prediction removes most of that move before the sample arrives.",
  },
  {
    name: "order",
    title: "Order I gives Ts to the power I",
    preset: "orbit",
    prepare: (scenario) =>
      Object.assign(scenario, { ts: 0.4, steps: 800, methods: race([1, 2, 3], 40, 1, "gradient") }),
    introduction:
      "Order I fits a polynomial through the last I costs. Order 1 expects no change, order 2 a steady motion, and order 3 a steady turn. The sampling time Ts is how far ahead each must guess.",
    question: "Halve Ts. By how much does the error of order 3 fall?",
    options: ["2 times", "3 times", "8 times"],
    right: 2,
    control: { key: "ts", min: 0.1, max: 0.8, goal: 0.2 },
    task: "Move Ts from 0.4 to 0.2.",
    reading: (now, start) =>
      `Ts is ${times(start.scenario.ts, now.scenario.ts)} times smaller than at the start. The errors fell by these factors. ${listing(now, (m) => times(error(start, m), error(now, m)))}.`,
    moral:
      "A polynomial through I samples misses by about the I-th derivative times Ts to the power I. Halving Ts therefore gains a factor of 2 for each order: 2, 4, 8.",
  },
  {
    name: "horizon",
    title: "Too few steps hide the order",
    preset: "orbit",
    prepare: (scenario) => Object.assign(scenario, { ts: 0.1, steps: 800, methods: race([2, 3, 4], 2, 1, "gradient") }),
    introduction:
      "A prediction is only a cost. The method still has to walk to its lowest point, and has Np steps for that. These three orders have two steps each, and their curves lie on top of one another.",
    question: "Raise Np to 30. Which order gains most?",
    options: ["I = 2", "I = 4", "All gain alike"],
    right: 1,
    control: { key: "np", min: 1, max: 40, goal: 30 },
    task: "Move Np slowly to 30, and watch the curves part.",
    reading: (now, start) =>
      `Since the start, the errors fell by these factors. ${listing(now, (m) => times(error(start, m), error(now, m)))}.`,
    moral:
      "The error is the unfinished walk plus the prediction's miss. While the walk is the larger, a better prediction changes nothing. The Bound tab tells you which of the two dominates.",
    showsBound: true,
  },
  {
    name: "noise",
    title: "Noise turns the ranking round",
    preset: "orbit",
    prepare: (scenario) =>
      Object.assign(scenario, { ts: 0.1, steps: 1000, methods: race([1, 2, 3, 4], 30, 1, "gradient") }),
    introduction:
      "On clean data the highest order wins. It does so with large weights of opposite sign: order 4 uses 4, −6, 4 and −1 on the last four costs.",
    question: "Add noise of 0.1 to every measurement. Which order is best then?",
    options: ["I = 1", "I = 2", "Still I = 4"],
    right: 0,
    control: { key: "noise", min: 1e-6, max: 0.3, goal: 0.1 },
    task: "Raise the noise slowly to 0.1.",
    reading: (now) => `The best is now ${leader(now)}. ${listing(now, (m) => outcome(now, m))}.`,
    moral:
      "The weights that cancel smooth motion amplify noise: about 1.4 times at order 1, 2.4 at order 2, 4.5 at order 3 and 8.4 at order 4. The noisier the data, the lower the best order.",
    finale: {
      invitation:
        "Must you choose? Our adaptive predictor learns its weights from the samples so far. It is not in the paper, and the theorem does not cover it.",
      predictor: { kind: "adaptive" },
      reading: (now) => {
        const means = now.methods.map(({ mean }) => mean ?? Number.NaN);
        return `Its mean error is ${times(means.at(-1) ?? Number.NaN, Math.min(...means.slice(0, -1)))} times that of the best fixed order. Its weights are beside the error plot; try other noise levels.`;
      },
    },
  },
  {
    name: "kinks",
    title: "Kinks: when a constraint bites",
    preset: "boundary",
    prepare: (scenario) => {
      Object.assign(scenario.problem, { regularizer: { kind: "ball", center: [0, 0], radius: 2.6 } });
      const [costs, iterates] = race([3, 3], 30, 6, "fbs") as [Method, Method];
      Object.assign(scenario, {
        ts: 0.2,
        steps: 600,
        methods: [{ ...iterates, predictor: { kind: "solution", order: 3 } }, costs],
      });
    },
    introduction:
      "The optimum must stay in the disc, which for now is too large to matter. Blue extrapolates the last three costs, as the paper does. Orange extrapolates its own last three positions.",
    question: "Shrink the disc until the optimum hits its edge and turns sharply. Whose error jumps at those kinks?",
    options: ["Both", "Only orange, which extrapolates positions", "Only blue, which extrapolates costs"],
    right: 1,
    control: { key: "radius", min: 0.8, max: 2.6, goal: 1.3 },
    task: "Shrink the disc to 1.3, and look for spikes in the error plot.",
    reading: (now, start) =>
      `Extrapolating positions now has ${times(error(now, 0), error(start, 0))} times its first error. Extrapolating costs has ${times(error(now, 1), error(start, 1))} times its own.`,
    moral:
      "The path has a corner, but the cost moves as smoothly as ever, and the solver finds the corner in the predicted problem by itself. The same holds where an ℓ1 penalty pins a component to zero: try the LASSO problem.",
  },
  {
    name: "dual",
    title: "Tracking in the dual, with ADMM",
    preset: "constrained",
    prepare: (scenario) => Object.assign(scenario, { ts: 0.25, steps: 500, methods: race([0, 3], 0, 1, "admm", 0.1) }),
    introduction:
      "Now x must lie on the line. ADMM does not project onto it. It adjusts a price w for leaving the line, and reads x from that price. The right price moves too, and a late price leaves x off the line.",
    question: "Blue has no prediction steps yet. Give it 20. What gets better?",
    options: ["Only the price w", "Only x", "The price, x and the violation together"],
    right: 2,
    control: { key: "np", min: 0, max: 40, goal: 20 },
    task: "Move Np to 20, and watch the plots beside the error.",
    reading: (now, start) =>
      `Blue's error in x went from ${outcome(start, 1)} to ${outcome(now, 1)}, while orange's is ${outcome(now, 0)}.`,
    moral:
      "Finding the price is itself a moving convex problem, so the same prediction works on it. As x and the violation both follow from w, all three improve together.",
  },
  {
    name: "tightness",
    title: "How tight is the theorem?",
    preset: "lasso",
    prepare: (scenario) => Object.assign(scenario, { methods: race([0, 2, 3], 20, 5, "fbs") }),
    introduction:
      "This is the paper's first experiment. The dashed lines are its guarantee: no error may ever cross its own line. The proof assumes that every step does as badly as it can.",
    question: "With 40 prediction steps, how far above the measured errors are the bounds?",
    options: ["They are exact", "Within a factor of 2", "Over 1,000 times"],
    right: 1,
    control: { key: "np", min: 5, max: 40, goal: 40 },
    task: "Move Np from 20 to 40, and watch I = 3.",
    reading: (now) =>
      `Each bound is this many times its measured error. ${listing(now, (m) => times(now.methods[m]?.bound ?? Number.NaN, error(now, m)))}.`,
    moral:
      "The bound is never crossed, and it ranks the methods correctly. At Np = 20 it was ten times too high for I = 3: there the unfinished walk and the prediction's miss partly cancel, while the theorem has to add their sizes.",
    showsBound: true,
  },
  {
    name: "hessian",
    title: "A moving Hessian breaks high orders",
    preset: "moving-hessian",
    prepare: (scenario) => Object.assign(scenario, { methods: race([0, 2], 6, 1, "fbs", 0.12) }),
    introduction:
      "The paper assumes that the bowl moves but keeps its shape. This one also pulses, narrow then wide, faster than the samples can follow. Its optimum still glides smoothly, and there is no noise.",
    question: "Raise the order to 7. What happens?",
    options: ["The error falls, as on any smooth path", "Little changes", "The method is thrown far off"],
    right: 2,
    control: { key: "order", min: 1, max: 8, goal: 7 },
    task: "Raise I one at a time, to 7.",
    reading: (now, start) =>
      `${now.methods[1]?.label}: ${outcome(now, 1)}. At I = 2 it was ${outcome(start, 1)}, and correction alone has ${outcome(now, 0)}.`,
    moral:
      "Negative weights on bowls of different shapes can add up to a saddle, or to a bowl too steep for the step. Use Step inside to see one. With a fixed shape the weights sum to one and the shape survives, which is why the theorem assumes it.",
  },
];
