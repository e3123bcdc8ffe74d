/** The large matrices that a scenario's text refers to. Their numbers are on the module's shelf. */
export function matrixNames(scenario: string): string[] {
  return [...new Set(scenario.match(/matrix:[0-9a-f]{16}/g))];
}
