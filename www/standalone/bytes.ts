/** The WebAssembly module, inside the script, so that no bundler or server has to find it. */
import address from "../../pkg/foretrack_bg.wasm?url&inline";

export function moduleBytes(): Uint8Array<ArrayBuffer> {
  const text = atob(address.slice(address.indexOf(",") + 1));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
