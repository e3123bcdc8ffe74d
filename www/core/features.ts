/** Whether this browser can run the module. */
import baseline from "./baseline.json" with { type: "json" };

/** A module whose one function uses a SIMD instruction. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

export function missingFeature(): string | undefined {
  const oldest = Object.entries(baseline).map(([browser, version]) => `${browser} ${version}`);
  const browsers = `${oldest.join(", ")} or later will run it.`;
  if (typeof WebAssembly !== "object") {
    return `Foretrack needs WebAssembly, which this browser lacks or has switched off. ${browsers}`;
  }
  if (WebAssembly.validate(Uint8Array.from(SIMD_PROBE))) return undefined;
  return `Foretrack needs WebAssembly SIMD, which this browser or processor lacks. ${browsers}`;
}
