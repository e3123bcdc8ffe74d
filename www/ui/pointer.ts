/** Positions in the scene, from a pointer or the arrow keys. */
import type { Camera } from "../../js/api/types.js";

export type Pixel = [number, number];

export function toPoint({ origin, zoom }: Camera, [across, down]: Pixel): [number, number] {
  return [(across - origin[0]) / zoom, (origin[1] - down) / zoom];
}

const ARROWS: Record<string, Pixel> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Where an arrow key moves a pixel to. The key is then used up. */
export function arrowMove(event: KeyboardEvent, from: Pixel | undefined): Pixel | undefined {
  const [direction, reach] = [ARROWS[event.key], event.shiftKey ? 32 : 8];
  if (!direction || !from || event.altKey) return undefined;
  event.preventDefault();
  return [from[0] + reach * direction[0], from[1] + reach * direction[1]];
}
