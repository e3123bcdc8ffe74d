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

function past(
  { k, weights, predictedCost }: Inside & { predictedCost: boolean },
  { predictor }: Method,
  stage: Stage,
  ts: number,
): [string, string] {
  const next = t`\term{f}{\hat f}_{${k + 1}}`;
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
  const sentence =
    weights.length === 1
      ? "The last cost is all there is to go on, so it gets the weight 1."
      : `The last ${weights.length} costs get weights that sum to one, which continues their motion by one sample.`;
  return [sentence, `${next} = ${blend(weights, "f", k)}`];
}

function tell(
  sample: Inside,
  stage: Stage,
  method: Method,
  stepOn: (cost: string) => string,
  ts: number,
): [sentence: string, formula: string] {
  const [predicted, real] = [t`\term{f}{\hat f}_{${sample.k + 1}}`, t`\term{f}{f}_{${sample.k + 1}}`];
  const count = sample.stages.filter(({ phase }) => phase === stage.phase).length;
  const result = t`\quad\text{gives}\ \ x = ${vector(stage.x)}`;
  const predictedCost = sample.stages.some(({ phase }) => phase === "predicted");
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
    case "predicting": {
      if (!predictedCost) return ["The method jumps straight to its guess.", t`\hat x = ${vector(stage.x)}`];
      const left = stage.distance === null ? "" : ` leaves ${short(stage.distance)} to its minimiser`;
      return [`Step ${stage.step} of ${count} on the predicted cost${left}.`, stepOn(predicted) + result];
    }
    case "arrival": {
      const miss = sample.miss === null ? "" : `, ${short(sample.miss)} from the predicted one`;
      return [
        `The true cost arrives, with its optimum ${short(stage.distance)} from the method${miss}.`,
        t`\term{optimum}{x^*} = \arg\min ${real} = ${vector(sample.optimum)}`,
      ];
    }
    case "correcting":
      return [
        `Step ${stage.step} of ${count} on the true cost leaves an error of ${short(stage.distance)}.`,
        stepOn(real) + result,
      ];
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
    if (this.#phases.dataset.phases !== phases.join()) {
      this.#phases.dataset.phases = phases.join();
      const first = (wanted: Phase): number =>
        this.#player.inside?.sample.stages.findIndex(({ phase }) => phase === wanted) ?? 0;
      fill(this.#phases, ...phases.map((phase) => button(NAMES[phase], () => this.#player.showStage(first(phase)))));
    }
    for (const [i, phase] of phases.entries())
      this.#phases.children[i]?.setAttribute("aria-current", String(phase === stage.phase));
    const stepOn = (cost: string): string =>
      rule(description.rules[focus] ?? "", cost, summaries[focus]?.theory.step ?? 0);
    const [sentence, formula] = tell(inside.sample, stage, method, stepOn, scenario.ts);
    this.#sentence.textContent = sentence;
    typeset(this.#formula, formula);
    listTerms(this.#terms, formula);
  }
}
