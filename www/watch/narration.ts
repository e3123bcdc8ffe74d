/** One sentence and one formula for each stage inside a sample. */
import type { Inside, Method, Phase, Stage } from "../../js/api/types.js";
import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import { listTerms, typeset } from "../parts/maths.js";
import { button, byId, fill, h } from "../ui/dom.js";
import { short, texNumber } from "../ui/format.js";

const t = String.raw;
const NAMES: Record<Phase, string> = {
  past: "The past",
  predicted: "The prediction",
  predicting: "Predict",
  arrival: "The truth",
  lead: "Aim ahead",
  correcting: "Correct",
};

const vector = (x: number[]): string => `(${x.map((value) => texNumber(value, 4)).join(",\\ ")})`;

/** `3 f_{9} - 3 f_{8} + f_{7}`, cut short after eight terms. */
function blend(weights: number[], letter: string, k: number): string {
  const terms = weights.slice(0, 8).map((weight, age) => {
    const size = Math.abs(weight) === 1 ? "" : texNumber(Math.abs(weight));
    return t`${weight < 0 ? "-" : age > 0 ? "+" : ""} ${size}\,${letter}_{${k - age}}`;
  });
  return terms.join(" ") + (weights.length > 8 ? t`+ \cdots` : "");
}

/** A solver's rule for one step, on the cost `f`. */
function rule(template: string, f: string, step: number): string {
  return template.replaceAll(t`\cost`, f).replaceAll(t`\step`, t`\term{rho}{${texNumber(step)}}`);
}

/** How many samples after the new one the method's costs are for. */
const costAhead = ({ ahead }: Inside, { lead }: Method): number => (lead === "cost" ? ahead : 0);

/** The subscript of the cost that the method steps on. */
const moment = (sample: Inside, method: Method): number =>
  Number((sample.k + 1 + costAhead(sample, method)).toFixed(3));

const samples = (count: number): string => (count === 1 ? "one sample" : `${short(count)} samples`);

function past(sample: Inside & { predictedCost: boolean }, method: Method, stage: Stage, ts: number): [string, string] {
  const [{ k, weights, predictedCost }, { predictor }] = [sample, method];
  const next = t`\term{f}{\hat f}_{${moment(sample, method)}}`;
  if (predictor.kind === "solution") {
    return [
      `The last ${weights.length} iterates are weighed to guess the next; no cost is predicted.`,
      t`\hat x = ${blend(weights, t`\term{x}{x}`, k)}`,
    ];
  }
  if (!predictedCost) {
    return [
      `This method takes no prediction steps, so it waits ${short(stage.distance)} from the last optimum.`,
      t`\term{x}{x}_{${k}} = ${vector(stage.x)}`,
    ];
  }
  if (predictor.kind === "taylor") {
    return [
      "The last cost is expanded at the current point, and moved on by its exact rate of change.",
      t`\term{gradient}{\nabla} ${next} \approx \nabla f_{${k}} + \term{Ts}{${texNumber(ts)}}\,\nabla_{tx} f_{${k}}`,
    ];
  }
  const [count, order, reach] = [weights.length, predictor.order ?? 2, samples(1 + costAhead(sample, method))];
  let sentence = `The last ${count} costs get weights that sum to one, which continues their motion by ${reach}.`;
  if (count === 1) sentence = "The last cost is all there is to go on, so it gets the weight 1.";
  else if (predictor.span && count > order)
    sentence =
      order === 1
        ? `The last ${count} costs are averaged.`
        : `A polynomial of degree ${order - 1} is fitted to the last ${count} costs, and continued by ${reach}.`;
  return [sentence, `${next} = ${blend(weights, "f", k)}`];
}

/** The stage in which a lead extrapolates the costs or the iterates. */
function aim(sample: Inside, stage: Stage, method: Method, extrapolated: string): [string, string] {
  const { k, ahead, leadWeights: weights } = sample;
  const what = method.lead === "cost" ? "cost" : "iterate";
  let opening = `The last ${weights.length} ${what}s are extrapolated by the delay, ${samples(ahead)}`;
  if (weights.length === 1) opening = `At order 1 the new ${what} is left as it is`;
  else if (method.predictor.order === 1) opening = `The last ${weights.length} ${what}s are averaged`;
  else if (ahead === 0)
    opening = `With no delay, a polynomial fitted to the last ${weights.length} ${what}s is read now`;
  if (method.lead === "cost") {
    const result = sample.extrapolated
      ? `The minimiser of the result is ${short(stage.distance)} from the method.`
      : "The result has no minimum.";
    return [`${opening}. ${result}`, `${extrapolated} = ${blend(weights, "f", k + 1)}`];
  }
  const sum = blend(weights, t`\term{x}{x}`, k + 1);
  return [
    `${opening}${sample.projects ? ", and kept in the set" : ""}.`,
    t`\text{answer} = ${sample.projects ? t`\operatorname{proj}(${sum})` : sum} = ${vector(stage.x)}`,
  ];
}

/** How far the answer is from what it is for, where the last stage does not say so itself. */
function outcome({ error, noisy, ahead }: Inside): string {
  if (error === null) return "";
  return ` The answer is ${short(error)} from the ${noisy ? "true " : ""}optimum${ahead > 0 ? " when ready" : ""}.`;
}

function tell(
  sample: Inside,
  stage: Stage,
  method: Method,
  stepOn: (cost: string) => string,
  ts: number,
): [sentence: string, formula: string] {
  const [predicted, extrapolated] = ["hat", "tilde"].map(
    (accent) => `\\term{f}{\\${accent} f}_{${moment(sample, method)}}`,
  ) as [string, string];
  const real = t`\term{f}{f}_{${sample.k + 1}}`;
  const count = sample.stages.filter(({ phase }) => phase === stage.phase).length;
  const result = t`\quad\text{gives}\ \ x = ${vector(stage.x)}`;
  const predictedCost = sample.stages.some(({ phase }) => phase === "predicted");
  const leads = sample.leadWeights.length > 0;
  const leadsCost = leads && method.lead === "cost";
  const cost = sample.noisy ? "noisy cost" : "true cost";
  const left = stage.distance === null ? "" : ` leaves ${short(stage.distance)} to its minimiser`;
  switch (stage.phase) {
    case "past":
      return past({ ...sample, predictedCost }, method, stage, ts);
    case "predicted":
      if (!sample.predicted)
        return [
          "The predicted cost, dashed, has no minimum: these weights have cost it its convexity.",
          t`\inf ${predicted} = -\infty`,
        ];
      return [
        `The predicted cost, dashed, has its minimiser ${short(stage.distance)} from where the method stands.`,
        t`\arg\min ${predicted} = ${vector(sample.predicted)}`,
      ];
    case "predicting":
      if (!predictedCost) return ["The method jumps straight to its guess.", t`\hat x = ${vector(stage.x)}`];
      return [`Step ${stage.step} of ${count} on the predicted cost${left}.`, stepOn(predicted) + result];
    case "arrival": {
      // A lead on the cost predicted a later one than this.
      const miss = sample.miss === null || leadsCost ? "" : `, ${short(sample.miss)} from the predicted one`;
      return [
        `The ${cost} arrives, with its optimum ${short(stage.distance)} from the method${miss}.`,
        t`\term{optimum}{x^*} = \arg\min ${real} = ${vector(sample.optimum)}`,
      ];
    }
    case "lead":
      return aim(sample, stage, method, extrapolated);
    case "correcting": {
      const step = `Step ${stage.step} of ${count} on the`;
      if (leadsCost) return [`${step} extrapolated cost${left}.`, stepOn(extrapolated) + result];
      const remains = leads || sample.noisy ? left : ` leaves an error of ${short(stage.distance)}`;
      return [`${step} ${cost}${remains}.`, stepOn(real) + result];
    }
  }
}

export class Narration {
  readonly #session: Session;
  readonly #player: Player;
  readonly #phases = h("div", { class: "tabs phases" });
  readonly #sentence = h("p", { id: "sentence", "aria-live": "polite" });
  readonly #formula = h("div", {
    class: "formula",
    tabindex: 0,
    role: "group",
    "aria-label": "The formula of this stage",
  });
  readonly #terms = h("div", { class: "terms" });
  #shown: Player["inside"];

  constructor(session: Session, player: Player) {
    [this.#session, this.#player] = [session, player];
    const stepper = h(
      "div",
      { class: "row" },
      button("← Back", () => player.step(-1)),
      button("Next →", () => player.step(1), { class: "primary" }),
    );
    byId("narration").append(
      h("div", { class: "heading" }, this.#phases, stepper),
      this.#sentence,
      this.#formula,
      this.#terms,
    );
  }

  update(): void {
    const [{ inside }, { scenario, description, summaries, focus }] = [this.#player, this.#session];
    const [stage, method] = [inside?.sample.stages[inside.stage], scenario.methods[focus]];
    if (!inside || !stage || !method || inside === this.#shown) return;
    this.#shown = inside;
    const phases = [...new Set(inside.sample.stages.map(({ phase }) => phase))];
    const name = (phase: Phase): string => (phase === "arrival" && inside.sample.noisy ? "The sample" : NAMES[phase]);
    if (this.#phases.dataset.phases !== phases.map(name).join()) {
      this.#phases.dataset.phases = phases.map(name).join();
      const first = (wanted: Phase): number =>
        this.#player.inside?.sample.stages.findIndex(({ phase }) => phase === wanted) ?? 0;
      fill(this.#phases, ...phases.map((phase) => button(name(phase), () => this.#player.showStage(first(phase)))));
    }
    for (const [i, phase] of phases.entries())
      this.#phases.children[i]?.setAttribute("aria-current", String(phase === stage.phase));
    const stepOn = (cost: string): string =>
      rule(description.rules[focus] ?? "", cost, summaries[focus]?.theory.step ?? 0);
    const [sentence, formula] = tell(inside.sample, stage, method, stepOn, scenario.ts);
    this.#sentence.textContent = sentence + (stage === inside.sample.stages.at(-1) ? outcome(inside.sample) : "");
    typeset(this.#formula, formula);
    listTerms(this.#terms, formula);
  }
}
