/** The checks of a question that need its scenario to be set up. */
import { ForetrackError, toJson } from "../../js/api/boundary.js";
import type { Description, Edit } from "../../js/api/types.js";
import { usualMethod } from "../../js/api/usual-method.js";
import type { Question } from "../core/lesson.js";
import { scenarioControls } from "../parts/choice.js";
import { sliderFor } from "../parts/slider.js";

type Describe = (scenario: string, edit?: Edit) => Description | Promise<Description>;

/** Refuses a fault by its field. `index` is the question's place in its lesson. */
export async function checkQuestion(
  { scenario, slider, followUps = [] }: Question,
  index: number,
  describe: Describe,
): Promise<void> {
  const refuse = (field: string, reason: string): never => {
    throw new ForetrackError(`questions[${index}].${field}`, reason);
  };
  const described = async (
    field: (own: string) => string,
    edit?: Edit,
    methods = scenario.methods,
  ): Promise<Description> => {
    try {
      return await describe(toJson({ ...scenario, methods }), edit);
    } catch (error) {
      if (!(error instanceof ForetrackError)) throw error;
      return refuse(field(error.field), error.message.slice(error.field.length + 2));
    }
  };
  const { key, min, max, goal, method } = slider;
  const find = (description: Description): ReturnType<typeof sliderFor> =>
    sliderFor({ description, focus: usualMethod(scenario), style: (m) => m }, key, method);
  const description = await described((own) => `scenario.${own}`);
  const found = find(description);
  if (!found) {
    const keys = new Set(
      [...scenarioControls(description), ...description.methodControls.flat()].map(({ key }) => key),
    );
    return keys.has(key)
      ? refuse("slider.method", `has no “${key}”. Methods are counted from 0`)
      : refuse("slider.key", `is not in this scenario, which has ${[...keys].join(", ")}`);
  }
  const [{ spacing, value, choices }, owner] = found;
  if (choices.length > 0) refuse("slider.key", "is a switch, and not a slider");
  if (spacing.includes("log") && min <= 0) refuse("slider.min", "must be above 0, since this slider is logarithmic");
  for (const [name, end] of Object.entries({ min, max, goal }))
    if (spacing.startsWith("whole") && !Number.isInteger(end)) refuse(`slider.${name}`, "must be a whole number");
  if (goal === value) refuse("slider.goal", `is ${value}, where the slider starts. Ask for another value`);
  const moved = await described(() => "slider.goal", { kind: "set", key, value: goal, method: owner });
  if (!isAt(find(moved)?.[0].value, goal)) refuse("slider.goal", "cannot be reached in this scenario");
  for (const [i, { method }] of followUps.entries())
    await described((own) => `followUps[${i}].method${/^methods\[\d+\](.*)/.exec(own)?.[1] ?? ""}`, undefined, [
      ...scenario.methods,
      method,
    ]);
}

/** A slider that scales several numbers may round its own. */
export const isAt = (value: number | undefined, goal: number): boolean =>
  Math.abs(Number(value) - goal) <= 1e-12 * Math.abs(goal);
