import type { TableOptions } from "./types.js";

export interface ReadOptions extends TableOptions {
  /** Such as `windows-1251`. UTF-8, UTF-16 and Windows-1252 are found without it. */
  encoding?: string;
  /** A workbook's sheet, by its name or its number from 1. By default the one with the most numbers. */
  sheet?: string;
}
