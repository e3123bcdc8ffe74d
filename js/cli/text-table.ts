/** Numbers and tables for a terminal. */

export const short = (value: number | null | undefined): string => value?.toExponential(2) ?? "none";

export function aligned(rows: string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join("   ")
        .trimEnd(),
    )
    .join("\n");
}
