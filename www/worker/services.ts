/**
 * All that a worker can be asked. A service that takes a scenario takes it first, and one that returns a
 * scenario returns it as `scenario`: that is where the page looks for the matrices that must go with it.
 */
import * as reader from "#reader";
import * as wasm from "#wasm";
import { call, collect, ForetrackError, toJson, transcode } from "../../js/api/boundary.js";
import type {
  Description,
  Edit,
  Interpretation,
  MethodSummary,
  ProblemKind,
  Request,
  Table,
  TableOptions,
} from "../../js/api/types.js";
import { describe } from "./describe.js";
import { encode, stateJson } from "./fragment.js";
import { bytesOf, type SentFile } from "./sent-file.js";

/**
 * Milliseconds of computing between two looks for a newer change. The longer the run has been left alone,
 * the longer the slices, since the worker waits between two while the page draws.
 */
const SLICE = { least: 3, most: 40, shareOfAge: 0.04 };
/**
 * A run that is this many milliseconds from its end goes on to it: before its first picture, since drawing
 * a part would take longer than that, and after.
 */
const NEAR_END = { first: 9, later: 40 };

export interface Progress {
  piece: Uint8Array;
  summaries: MethodSummary[];
  /** Whether prediction helps on a user's table: at the sample, and when ready. */
  findings: (string | null)[];
  finished: boolean;
  /** Whether the next piece is likely to be the last. */
  nearEnd: boolean;
  /** Why the run cannot go on. */
  failure?: string;
}

export interface TableFile {
  file: SentFile;
  /** For the text of a workbook's sheet, a note that says which. */
  sheet?: string;
}

export interface TableReading {
  reading: Interpretation;
  /** With its first rows only. */
  table: Table;
  length: number;
  /** Each column that could be chosen, and whether it was. */
  available: [name: string, kept: boolean][];
}

let builder: wasm.MatrixBuilder | undefined;
let race: wasm.RaceHandle;
let openedAt = 0;
/** Milliseconds that the rest of the run is expected to take. */
let remaining = 0;
let table: reader.Imported | undefined;
let study: wasm.Study;
const references = new Map<number, Float64Array>();

function progress(): Progress {
  return {
    piece: race.piece(),
    summaries: race.summaries(),
    findings: race.findings(),
    finished: race.share() === 1,
    nearEnd: remaining <= NEAR_END.later,
  };
}

function estimate(shareBefore: number): void {
  remaining = (race.spent * (1 - race.share())) / (race.share() - shareBefore);
}

function advance(milliseconds: number): void {
  const before = race.share();
  race.advance(milliseconds);
  estimate(before);
}

function failureOf(action: () => void): string | undefined {
  try {
    return void call(action);
  } catch (error) {
    if (error instanceof ForetrackError) return error.message;
    throw error;
  }
}

const matrices = {
  matrixShape: wasm.matrixShape,
  matrixRows: wasm.matrixRows,
  keepMatrices: (names: string[]): void => wasm.keepMatrices(names.join(" ")),
  /** Takes some rows of a matrix. The last come with its name. */
  addRows(values: Float64Array, columns: number, name?: string): void {
    builder ??= new wasm.MatrixBuilder();
    builder.add(values, columns);
    if (name === undefined) return;
    builder.store(name);
    builder = undefined;
  },
};

const runs = {
  open(text: string, edit?: Edit): Progress & { scenario: string; description: Description } {
    const scenario = race.open(text, edit && toJson(edit), SLICE.least);
    openedAt = performance.now();
    estimate(0);
    // A failure on the way is met again, and reported, by the next slice.
    if (remaining <= NEAR_END.first) failureOf(() => advance(2 * NEAR_END.first));
    return { scenario, description: race.describe(), ...progress() };
  },
  advance(): Progress {
    const usual = Math.max(SLICE.least, Math.min(SLICE.most, SLICE.shareOfAge * (performance.now() - openedAt)));
    const failure = failureOf(() => advance(remaining <= NEAR_END.later ? 2 * NEAR_END.later : usual));
    return { ...progress(), failure };
  },
  describe,
  closeup: (method: number, k: number): Uint8Array => race.closeup(method, k),
  /** Every piece of a short run. */
  record(scenario: string): Uint8Array[] {
    const pieces = [runs.open(scenario).piece];
    while (race.share() < 1) {
      race.advance(Number.POSITIVE_INFINITY);
      pieces.push(race.piece());
    }
    return pieces;
  },
  summarise(scenario: string): MethodSummary[] {
    const [decoder, chunks] = [new TextDecoder(), collect((sink) => wasm.run(scenario, true, false, sink))];
    return JSON.parse(chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join("")).methods;
  },
};

const files = {
  /** Or, for the file of a lesson, its JSON. */
  async readScenario(file: SentFile): Promise<{ scenario: string } | { lesson: string }> {
    const bytes = await bytesOf(file);
    const text = call(() => wasm.decode(bytes));
    return /(^|[^\\])"questions"\s*:/.test(text) ? { lesson: text } : { scenario: call(() => wasm.pack(text)) };
  },
  scenarioFile: (scenario: string): Blob => new Blob([wasm.tidy(scenario), "\n"], { type: "application/json" }),
  fragment: (scenario: string, rest: object): Promise<string | undefined> =>
    encode(stateJson(wasm.unpack(scenario), rest)),
};

/** Only a worker that was started with the reader's module has these. */
const tables = {
  /** The first lines of a file's start, as the reader decodes them. */
  async firstLines(file: SentFile, encoding: string, count: number): Promise<string[]> {
    const one = new reader.Files();
    one.add(file.name, transcode(await bytesOf(file), encoding));
    const lines = one.lines(count);
    one.free();
    return lines;
  },
  async readTable(given: TableFile[], options: TableOptions, encoding: string, rows: number): Promise<TableReading> {
    table?.free();
    table = undefined;
    const all = new reader.Files();
    try {
      for (const { file, sheet } of given)
        all.add(file.name, transcode(await bytesOf(file), sheet ? undefined : encoding), sheet);
      table = call(() => all.read(toJson(options)));
    } finally {
      all.free();
    }
    return {
      table: JSON.parse(table.json(rows)),
      length: table.length,
      available: table.available(),
      reading: table.reading(),
    };
  },
  /** A scenario that runs on the table last read. */
  adoptTable(purpose: ProblemKind, title: string): { scenario: string } {
    if (!table) throw new ForetrackError("table", "has not been read");
    return { scenario: wasm.adoptTable(table.data(), toJson(purpose), title) };
  },
};

const studies = {
  planStudy: (scenario: string, request: Request): Uint8Array => wasm.planStudy(scenario, toJson(request)),
  startStudy(scenario: string, plan: Uint8Array): void {
    study?.free();
    references.clear();
    study = new wasm.Study(scenario, plan);
  },
  /** A group's optimal path. */
  reference: (group: number): Float64Array => study.reference(group),
  /** The optimal path is sent with the first job of its group only. */
  runJob(job: number, group: number, reference?: Float64Array): Uint8Array {
    if (reference) references.set(group, reference);
    return study.run(job, references.get(group) ?? new Float64Array());
  },
};

export const services = {
  start(module: ArrayBuffer, readerModule?: ArrayBuffer): void {
    wasm.initSync({ module });
    if (readerModule) reader.initSync({ module: readerModule });
    race = new wasm.RaceHandle();
  },
  ...matrices,
  ...runs,
  ...files,
  ...tables,
  ...studies,
};

export type Services = typeof services;
