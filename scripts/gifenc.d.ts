/** What animation.js uses of a library that has no types. */
declare module "gifenc" {
  type Palette = number[][];
  const library: {
    quantize(pixels: Uint8Array, colours: number): Palette;
    nearestColorIndex(palette: Palette, colour: number[]): number;
    GIFEncoder(): {
      writeFrame(indices: Uint8Array, width: number, height: number, options: object): void;
      finish(): void;
      bytes(): Uint8Array;
    };
  };
  export default library;
}
