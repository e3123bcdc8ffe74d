/** The large matrices that a scenario's text refers to. Their numbers are in the module's store. */
export function matrixNames(scenario: string): string[] {
  return [...new Set(scenario.match(/matrix:[0-9a-f]{16}/g))];
}
