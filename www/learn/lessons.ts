/** The lessons. Their evidence is read from the live run, and tests check each claim. */
import * as wasm from "#wasm";
import type { Method, Scenario } from "../../js/api/types.js";
import { AIMING, alongWall, longFit } from "../article/methods.js";
import type { Question } from "../core/lesson.js";
import { race, STYLES } from "../core/styles.js";

/** A question whose scenario is still to be made, by changing a preset. */
export interface BuiltIn extends Omit<Question, "scenario"> {
  /** In links. */
  name: string;
  /** The title of its scenario in links of the first release. */
  formerTitle?: string;
  preset: string;
  prepare(scenario: Scenario): void;
}

export function questionOf({ name, formerTitle, preset, prepare, ...question }: BuiltIn): Question {
  const scenario: Scenario = JSON.parse(wasm.preset(preset));
  prepare(scenario);
  return { ...question, scenario };
}

export const LESSONS: BuiltIn[] = [
  {
    name: "lag",
    title: "Chasing a moving minimum",
    formerTitle: "Why correction alone lags",
    preset: "orbit",
    prepare: (scenario) => Object.assign(scenario, { methods: race([0, 2], 12, 1, "gradient") }),
    introduction:
      "The bowl is the cost, and its lowest point keeps moving. A new cost, a sample, arrives every Ts seconds. Correction waits for it, then takes Nc gradient steps. Extrapolation first guesses the next bowl, dashed, and takes Np steps on that while it waits.",
    prompt: "Give both methods five correction steps, not one. What happens to the lag of correction only?",
    choices: ["It disappears", "It shrinks, but stays", "It grows"],
    answer: 1,
    slider: { key: "nc", min: 1, max: 10, goal: 5 },
    task: "Move Nc to 5.",
    explanation:
      "Each step removes only a share of the error, and each sample adds the optimum's move back on. The two balance at a lag. Extrapolation is closer, but it also takes 12 more steps. The next lesson counts the time that steps take.",
    summary: "A few steps on each new cost leave a lag behind a moving optimum.",
  },
  {
    name: "clock",
    title: "Why not simply correct more?",
    preset: "orbit",
    prepare: (scenario) =>
      Object.assign(scenario, { stepTime: scenario.ts / 13, methods: race([0, 3], 12, 1, "gradient") }),
    measure: "ready",
    introduction:
      "Steps take time. The paper leaves that out, so this clock is ours: the processor fits 13 between two samples. Extrapolation takes 12 before the sample arrives and 1 after it. Correction can start only once the sample is there. The timeline under the scene shows both.",
    prompt:
      "Give correction only all 13 steps too. Whose answer is closer to the optimum at the moment when it is ready?",
    choices: ["Correction's: all its steps are on the true cost", "Extrapolation's", "Equal work, so they tie"],
    answer: 1,
    slider: { key: "nc", min: 1, max: 13, goal: 13, method: 0 },
    task: "Raise correction's Nc one at a time to 13, and watch the timeline.",
    columns: ["delay", "sample", "ready"],
    explanation:
      "Correction now solves the sample's problem better, but takes a whole Ts to do it, and by then the optimum has moved on. No Nc in between catches up either. Prediction buys time: its steps are taken while waiting, so they delay nothing. But plain correction is a weak rival, and lesson 7 brings a stronger one.",
    summary: "Correction steps delay the answer, and prediction steps do not: prediction buys time.",
  },
  {
    name: "order",
    title: "Sampling twice as often",
    formerTitle: "Order I gives Ts to the power I",
    preset: "orbit",
    prepare: (scenario) =>
      Object.assign(scenario, { ts: 0.4, steps: 800, methods: race([1, 2, 3], 40, 1, "gradient") }),
    introduction:
      "Order I fits a polynomial through the last I costs. Order 1 expects no change, order 2 a steady motion, and order 3 a steady turn. The sampling time Ts is how far ahead each must guess.",
    prompt: "Halve Ts. By how much does the error of order 3 fall?",
    choices: ["2 times", "3 times", "8 times"],
    answer: 2,
    slider: { key: "ts", min: 0.1, max: 0.8, goal: 0.2 },
    task: "Move Ts from 0.4 to 0.2.",
    explanation:
      "A polynomial through I samples misses by about the I-th derivative times Ts to the power I. Halving Ts therefore gains a factor of 2 for each order: 2, 4, 8.",
    summary: "On smooth data, order I makes the error fall like Ts to the power I.",
  },
  {
    name: "horizon",
    title: "How many prediction steps?",
    formerTitle: "Too few steps hide the order",
    preset: "orbit",
    prepare: (scenario) => Object.assign(scenario, { ts: 0.1, steps: 800, methods: race([2, 3, 4], 2, 1, "gradient") }),
    introduction:
      "A prediction is only a cost. The method still has to walk to its lowest point, and has Np steps for that. These three orders start with two steps each, and with curves that lie on top of one another.",
    prompt: "Raise Np to 30. Which order gains most?",
    choices: ["I = 2", "I = 4", "All gain alike"],
    answer: 1,
    slider: { key: "np", min: 1, max: 40, goal: 30 },
    task: "Move Np slowly to 30, and watch the curves.",
    explanation:
      "The error is the unfinished walk plus the prediction's miss. While the walk is the larger, a better prediction changes nothing. The Bound panel tells you which of the two dominates.",
    summary: "A high order pays only with enough prediction steps to reach what it predicts.",
  },
  {
    name: "noise",
    title: "When the data is noisy",
    formerTitle: "Noise turns the ranking round",
    preset: "orbit",
    prepare: (scenario) =>
      Object.assign(scenario, {
        ts: 0.1,
        steps: 1000,
        against: "truth",
        methods: race([1, 2, 3, 4], 30, 1, "gradient"),
      }),
    introduction:
      "On this clean data the highest order wins. It does so with large weights of opposite sign: order 4 uses 4, −6, 4 and −1 on the last four costs. Errors here are measured against the truth, the optimum without noise.",
    prompt: "Add noise of 0.1 to every measurement. Which order is best then?",
    choices: ["I = 1", "I = 2", "Still I = 4"],
    answer: 0,
    slider: { key: "noise", min: 1e-6, max: 0.3, goal: 0.1 },
    task: "Raise the noise slowly to 0.1.",
    columns: ["first", "now"],
    explanation:
      "The weights that cancel smooth motion amplify noise: 2.2 times at order 2, 4.4 times at order 3 and 8.3 times at order 4. The noisier the data, the lower the best order. Here even order 1 loses to two plain correction steps.",
    summary:
      "Extrapolation amplifies noise. Lower the order or, better, fit a longer span, and judge it against the truth.",
    followUps: [
      {
        invitation:
          "Our remedy is a longer span: fit order 3 to the last 40 samples, so that the noise averages out, and correct on that fit too.",
        button: "Add the long fit",
        method: longFit(30),
        reading:
          "Its error is {ratio} that of the best plain order. Try other noise levels: on clean data a long span only adds lag. With no walls here, fitting past answers can do as well.",
      },
      {
        invitation:
          "Our adaptive predictor learns its weights from the samples so far. It is not in the paper, and the theorem does not cover it.",
        button: "Add the adaptive predictor",
        method: { predictor: { kind: "adaptive" }, np: 30, nc: 1, solver: { kind: "gradient" }, style: STYLES.other },
        reading: "Its mean error is {ratio} that of the best plain order. Its weights have a plot of their own.",
        mean: true,
      },
    ],
  },
  {
    name: "kinks",
    title: "When a constraint bites",
    formerTitle: "Kinks: when a constraint bites",
    preset: "boundary",
    prepare: (scenario) => {
      Object.assign(scenario.problem, { regularizer: { kind: "ball", center: [0, 0], radius: 2.6 } });
      const [costs] = race([3], 30, 6, "fbs") as [Method];
      const answers: Method = {
        ...costs,
        label: "Answers, I = 3",
        predictor: { kind: "solution", order: 3 },
        style: STYLES.other,
      };
      Object.assign(scenario, { ts: 0.2, steps: 600, methods: [answers, { ...costs, label: "Costs, I = 3" }] });
    },
    introduction:
      "The optimum must stay in the disc, which starts too large to matter. One method extrapolates the last three costs, as the paper does. The other extrapolates its own last three answers.",
    prompt: "Shrink the disc until the optimum hits its edge and turns sharply. Whose error jumps at those kinks?",
    choices: ["Both", "Only the one that extrapolates answers", "Only the one that extrapolates costs"],
    answer: 1,
    slider: { key: "radius", min: 0.8, max: 2.6, goal: 1.3 },
    task: "Shrink the disc to 1.3, and look for spikes in the error plot.",
    columns: ["first", "now", "loss"],
    explanation:
      "The path has a kink, but the cost moves as smoothly as ever, and the solver finds the kink in the predicted problem by itself. The same holds where an ℓ1 penalty pins a component to zero: try the LASSO problem.",
    summary: "A constraint puts kinks in the optimum's path, but none in the cost.",
  },
  {
    name: "aim",
    title: "The cost or the answer?",
    preset: "wall",
    prepare: alongWall,
    measure: "ready",
    introduction:
      "Back on the clock, with time for eight steps. A method that knows its delay can aim ahead by that much. One does so here by extrapolating its last three answers, and misses wherever the optimum meets or leaves the wall. The paper's method predicts the cost, but does not aim ahead.",
    prompt: "Take the wall away, so that the path is smooth. Who is closer when ready?",
    choices: ["Still the one that predicts the cost", "The one that extrapolates its answers", "They tie"],
    answer: 1,
    slider: { key: "radius", min: 0.3, max: 3, goal: 3 },
    task: "Widen the disc to 3, and watch the spikes go.",
    columns: ["first", "now"],
    explanation:
      "On a smooth path, past answers say where the optimum will be, while the paper's method is late by its correction step, unless it drops that step. So why extrapolate the cost? Because the wall makes no difference to that method's worst error, and ruins the other's.",
    summary:
      "Any method can aim ahead by its delay. Past answers do that well on a smooth path; across a kink, extrapolate the cost.",
    followUps: [
      {
        invitation:
          "The cost can be aimed ahead too: extrapolate it to the moment when the answer will be ready, and take the steps on that. This is ours, and not the paper's.",
        button: "Aim the cost ahead",
        method: AIMING,
        reading:
          "Its error is {ratio} that of the extrapolated answers. Without the wall, a higher order and more steps would put the answers in front. In a disc of 0.5, no order or Nc saves them: try it.",
        over: 0,
      },
    ],
  },
  {
    name: "dual",
    title: "Tracking in the dual, with ADMM",
    preset: "constrained",
    prepare: (scenario) => Object.assign(scenario, { ts: 0.25, steps: 500, methods: race([0, 3], 0, 1, "admm", 0.1) }),
    introduction:
      "Now x must lie on the line. ADMM does not project onto it. It adjusts a price w for leaving the line, and reads x from that price. The right price moves too, and a late price leaves x off the line.",
    prompt: "Extrapolation starts with no prediction steps. Give it 20. What gets better?",
    choices: ["Only the price w", "Only x", "The price, x and the violation together"],
    answer: 2,
    slider: { key: "np", min: 0, max: 40, goal: 20 },
    task: "Move Np to 20, and watch the plots of w and the violation.",
    explanation:
      "Finding the price is itself a moving convex problem, so the same prediction works on it. As x and the violation both follow from w, all three improve together.",
    summary: "The price on a constraint can be predicted in the same way.",
  },
  {
    name: "tightness",
    title: "How tight is the theorem?",
    preset: "lasso",
    prepare: (scenario) => Object.assign(scenario, { methods: race([0, 2, 3], 20, 5, "fbs") }),
    panel: "bound",
    allBounds: true,
    introduction:
      "This is the paper's first experiment, with random phases of our own. The dashed lines are its guarantee: no error may ever cross its own line. The proof assumes that every step does as badly as it can.",
    prompt: "With 40 prediction steps, how far above the measured errors are the bounds?",
    choices: ["They are exact", "Within a factor of 2", "Over 1,000 times"],
    answer: 1,
    slider: { key: "np", min: 5, max: 40, goal: 40 },
    task: "Move Np from 20 to 40, and watch I = 3.",
    columns: ["now", "bound", "slack"],
    explanation:
      "The bound is never crossed, and it ranks the methods correctly. At Np = 20 it was ten times too high for I = 3: there the unfinished walk and the prediction's miss partly cancel, while the theorem has to add their sizes.",
    summary: "Under its assumptions the theorem's bound holds, and it can be within a factor of 2.",
  },
  {
    name: "hessian",
    title: "When the bowl changes shape",
    formerTitle: "A moving Hessian breaks high orders",
    preset: "moving-hessian",
    prepare: (scenario) => {
      const methods = race([0, 2, 2], 6, 1, "fbs", 0.12);
      Object.assign(methods[2] as Method, { label: "Your order", style: STYLES.varied });
      Object.assign(scenario, { methods });
    },
    introduction:
      "The paper assumes that the bowl moves but keeps its shape. This one also pulses, narrow then wide, faster than the samples can follow. Its optimum still glides smoothly, and there is no noise. The third method's order is yours to set, and starts at 2.",
    prompt: "Raise your order to 7. What happens?",
    choices: ["The error falls, as on any smooth path", "Little changes", "The method is thrown far off"],
    answer: 2,
    slider: { key: "order", min: 1, max: 8, goal: 7, method: 2 },
    task: "Raise I one at a time, to 7.",
    columns: ["first", "now", "loss"],
    explanation:
      "Negative weights on bowls of different shapes can add up to a saddle, which has no lowest point, or to a bowl too steep for the step. With a fixed shape the weights sum to one and the shape survives, which is why the theorem assumes it.",
    summary: "If the bowl changes shape quickly, a high order can predict a cost with no minimum.",
    showsSaddle: true,
  },
  {
    name: "mpc",
    title: "A vehicle that plans ahead",
    preset: "mpc",
    prepare: (scenario) => {
      const [plain, predicting] = race([0, 2], 0, 1, "fbs") as [Method, Method];
      const shifted: Method = { ...plain, predictor: { kind: "shift" }, style: STYLES.shift };
      Object.assign(scenario, { stepTime: scenario.ts / 31, methods: [plain, shifted, predicting] });
    },
    introduction:
      "Ten times a second each vehicle measures where it is, plans its next ten thrusts, and applies the first. The plan is an optimisation, and each takes one step of it after the measurement. Correction starts that step from the last plan. The usual trick shifts the last plan on by a stage first.",
    prompt:
      "Give extrapolation 30 steps while it waits. Against the shifted plan, how far is its plan from the best one?",
    choices: ["Further: its own thrust spoils the prediction", "About as far", "About a tenth as far"],
    answer: 2,
    slider: { key: "np", min: 0, max: 30, goal: 30, method: 2 },
    task: "Move Np to 30, and watch the distance to the reference too.",
    columns: ["mean", "distance"],
    explanation:
      "The next problem can be predicted even though the vehicle's own thrust moves it, and the 30 steps delay nothing. The flight gains less than the plan does, since only the first thrust is applied and feedback repairs much of the rest. But one step is a weak rival. With three, the shifted plan flies as close, and extrapolated answers, aimed ahead, fly closer still.",
    summary:
      "A controller can solve most of its next problem before the measurement arrives, though on a smooth lap extrapolated answers fly closer.",
  },
  {
    name: "network",
    title: "Sensors with no one in charge",
    preset: "network",
    prepare: (scenario) => {
      Object.assign(scenario.problem, { loss: 0 });
      Object.assign(scenario, { methods: race([0, 2], 36, 2, "edge-admm") });
    },
    introduction:
      "No sensor can place the target alone, and a solver step is now one round of messages between neighbours. Both methods answer two rounds after each measurement. With extrapolation, each sensor also predicts its own next reading, and they talk that over for 36 rounds beforehand.",
    prompt: "Now lose half of all messages. Whose error grows by the larger factor?",
    choices: ["Extrapolation's: it sends far more messages", "That of correction only", "Both diverge"],
    answer: 1,
    slider: { key: "loss", min: 0, max: 0.8, goal: 0.5 },
    task: "Raise the link loss to 0.5.",
    columns: ["first", "now", "loss"],
    explanation:
      "A lost message only slows the agreement. Correction has two rounds and needs both. Extrapolation has rounds to spare, taken while it waits, so the sensors still agree before the measurement comes. The price is 19 times as many messages, and a higher order, being more exact, has less to spare.",
    summary:
      "In a network, prediction lets neighbours agree before the data arrives, which leaves rounds to spare for lost messages.",
  },
  {
    name: "program",
    title: "Can you beat the paper?",
    preset: "program-internal-model",
    prepare: ({ methods }) => {
      methods.shift();
      Object.assign(methods[0] as Method, { label: "The paper's, I = 3", style: race([3], 0, 0, "fbs")[0]?.style });
      Object.assign(methods[1] as Method, { style: STYLES.other });
      Object.assign(methods[1]?.program ?? {}, { parameters: { tuning: 1.1 } });
    },
    panel: "code",
    introduction:
      "A method can be a short program, like the one in the Code panel. This one is told the two frequencies of the motion, but 10% too high. It takes one gradient a sample, where the paper's method takes 13.",
    prompt: "Give it the right frequencies. How does its one step do against the paper's 13?",
    choices: ["Still worse", "About as well", "Its error vanishes, up to rounding"],
    answer: 2,
    slider: { key: "tuning", min: 0.8, max: 1.2, goal: 1, method: 1 },
    task: "Move tuning to 1.",
    columns: ["first", "now"],
    explanation:
      "Knowing the motion beats any number of steps, but only while that knowledge is exact: 10% off, it lost. The paper's method needs to know nothing. Now beat it without being told the frequencies: edit the code or pick an example, and the table keeps the score.",
    summary:
      "A method that knows the motion can beat extrapolation, and loses when it is wrong. You can write your own.",
  },
];
