/** The module names a field by its path in the scenario's file. On the page it goes by the name of its control. */

let [controls, methods] = [new Map<string, string>(), [] as string[]];

/** The fields that have no slider, or one with another key. */
const FIELDS = new Map(
  Object.entries({
    cost: "The cost",
    x0: "The starting point",
    methods: "Methods",
    problem: "The problem",
    predictor: "Predictor",
    solver: "Solver",
    regularizer: "Regularizer",
    constraint: "The constraint",
    signal: "The data",
    rows: "The data",
    std: "Noise",
    budget: "Steps for each sample",
    maxNc: "Largest Nc",
    from: "From",
    to: "To",
    count: "Points",
    parameter: "Parameter",
    seeds: "Seeds",
    program: "The program",
    start: "The code for starting",
    predict: "The code for predicting",
    correct: "The code for correcting",
  }),
);

export function setVocabulary(sliders: { key: string; name: string }[], labels: string[]): void {
  [controls, methods] = [new Map(sliders.map(({ key, name }) => [key, name])), labels];
}

function nameOf(path: string): string {
  const keys = path.split(".").map((key) => key.replace(/\[.*/, ""));
  const last = keys.filter((key) => key !== "kind").at(-1) ?? path;
  const line = /\.components\[(\d+)\]$/.exec(path);
  if (line) return `Line ${Number(line[1]) + 1} of the data`;
  const name = controls.get(last) ?? FIELDS.get(last) ?? last;
  const method = methods[Number(/^methods\[(\d+)\]/.exec(path)?.[1])];
  if (method === undefined) return name;
  return last === "methods" ? method : `${name} of ${method}`;
}

/** `methods[2].solver.step: …` becomes `Step size of Extrapolation I = 3: …`. */
export function inPageWords(message: string): string {
  return message
    .replace(/^[a-z]\w*(\[\d+\]|\.\w+)*(?=: )/, (path) =>
      /^(problem|methods|request)\b|^\w+$/.test(path) ? nameOf(path) : path,
    )
    .replace(/\b(Lower|lower) steps\b/, "$1 the run length")
    .replace(/\ban x0\b/, "a starting point");
}
