/**
 * The page's large tables and matrices. A scenario's text names them, and the numbers stay in the module.
 * They move between threads in pieces, none of which holds the page up.
 */
import * as wasm from "#wasm";
import { matrixNames } from "../../js/api/matrix-names.js";
import { yieldToBrowser } from "./busy.js";

/** Numbers in one piece. */
const PIECE = 32_768;
/** What is kept for going back in the history, beside the matrices on screen. */
const SPARE = { matrices: 8, numbers: 24e6 };

export type Shape = [rows: number, columns: number];

/** Those in use, the most recent last. */
const recent = new Set<string>();
let onScreen: string[] = [];

/** Undefined if the page does not hold it. */
export function shapeOf(name: string): Shape | undefined {
  const [rows, columns] = wasm.matrixShape(name);
  return rows && columns ? [rows, columns] : undefined;
}

export function numbersIn(name: string): number {
  const [rows, columns] = shapeOf(name) ?? [0, 0];
  return rows * columns;
}

/** The first row and the number of rows of each piece. */
function pieces([rows, columns]: Shape): [from: number, count: number][] {
  const count = Math.ceil(PIECE / columns);
  return Array.from({ length: Math.ceil(rows / count) }, (_, i) => [i * count, count]);
}

/** Hands a matrix out, a piece at a time. */
export async function send(
  name: string,
  take: (values: Float64Array<ArrayBuffer>, columns: number, last: boolean) => unknown,
): Promise<void> {
  const shape = shapeOf(name);
  if (!shape) return;
  for (const [from, count] of pieces(shape)) {
    await take(wasm.matrixRows(name, from, count) as Float64Array<ArrayBuffer>, shape[1], from + count >= shape[0]);
    await yieldToBrowser();
  }
}

/** Takes a matrix in, a piece at a time. */
export async function receive(
  name: string,
  shape: Shape,
  read: (from: number, count: number) => Promise<Float64Array>,
): Promise<void> {
  const builder = new wasm.MatrixBuilder();
  try {
    for (const piece of pieces(shape)) builder.add(await read(...piece), shape[1]);
  } catch (error) {
    builder.free();
    throw error;
  }
  builder.store(name);
  recent.add(name);
}

/** Marks a scenario's matrices as on screen, and lets go of those that were used longest ago. */
export function keepFor(scenario: string): void {
  const names = matrixNames(scenario);
  if (names.join() === onScreen.join()) return;
  onScreen = names;
  for (const name of names) {
    recent.delete(name);
    recent.add(name);
  }
  const spare = [...recent].filter((name) => !names.includes(name));
  const total = (): number => spare.reduce((sum, name) => sum + numbersIn(name), 0);
  while (spare.length > SPARE.matrices || total() > SPARE.numbers) recent.delete(spare.shift() as string);
  wasm.keepMatrices([...recent].join(" "));
}
