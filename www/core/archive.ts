/** Keeps the matrices that history entries name in the browser's database, so that they outlast a reload. */

import { createStore, delMany, entries, get, set, type UseStore } from "idb-keyval";
import { matrixNames } from "../../js/api/matrix-names.js";
import { receive, type Shape, send, shapeOf } from "./matrices.js";

interface Entry {
  shape: Shape;
  numbers: Blob;
  saved: number;
}

const MOST_ENTRIES = 8;

let opened: UseStore | undefined;
const saved = new Set<string>();

function store(): UseStore {
  opened ??= createStore("foretrack", "matrices");
  return opened;
}

async function save(name: string, shape: Shape): Promise<void> {
  const pieces: Blob[] = [];
  await send(name, (values) => pieces.push(new Blob([values])));
  await set(name, { shape, numbers: new Blob(pieces), saved: Date.now() } satisfies Entry, store());
  const newestFirst = (await entries<string, Entry>(store())).sort(([, a], [, b]) => b.saved - a.saved);
  const dropped = newestFirst.slice(MOST_ENTRIES).map(([old]) => old);
  for (const old of dropped) saved.delete(old);
  await delMany(dropped, store());
}

/** Storage is refused in some frames and private windows. The history then lasts as long as the page. */
export async function archive(scenario: string): Promise<void> {
  for (const name of matrixNames(scenario)) {
    const shape = shapeOf(name);
    if (!shape || saved.has(name)) continue;
    saved.add(name);
    await save(name, shape).catch(() => {});
  }
}

async function load(name: string): Promise<void> {
  const { shape, numbers } = (await get<Entry>(name, store())) as Entry;
  const offset = (row: number): number => row * shape[1] * Float64Array.BYTES_PER_ELEMENT;
  await receive(
    name,
    shape,
    async (from, count) => new Float64Array(await numbers.slice(offset(from), offset(from + count)).arrayBuffer()),
  );
}

/** Brings back the matrices that a scenario names. Throws an error that completes "This link cannot be opened: …". */
export async function retrieve(scenario: string): Promise<void> {
  for (const name of matrixNames(scenario).filter((name) => !shapeOf(name))) {
    await load(name).catch(() => {
      throw new Error("this browser no longer holds its table. Open the file again");
    });
  }
}
