/** The fallback for machines where rustup cannot add the WebAssembly target: Debian's own Rust. */
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { cache, firstOnPath, output, say, stop } from "./process.js";
import { perform } from "./steps.js";

export const TARGET = "wasm32-unknown-unknown";
export const isDebian = existsSync("/etc/debian_version");

/** Installs what is missing when run as root, and otherwise prints the command. @param {string[]} packages */
export function aptInstall(packages) {
  const missing = packages.filter((name) => !output("dpkg", ["--status", name])?.includes("ok installed"));
  if (missing.length === 0) return;
  const install = ["install", "-y", "--no-install-recommends", ...missing];
  if (process.getuid?.() !== 0)
    stop(`Run this, then try again:\n  sudo apt-get update && sudo apt-get ${install.join(" ")}`);
  say(`Installing ${missing.join(", ")} (a minute or two)`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  perform({ command: ["apt-get", ["update"]], env });
  perform({ command: ["apt-get", install], env });
}

/** Compiles the standard library into a private sysroot. @param {string} home */
function buildSysroot(home) {
  say("Compiling Rust's standard library for WebAssembly (about a minute, once)");
  rmSync(home, { recursive: true, force: true });
  const crate = join(home, "empty");
  const rustlib = join(home, "sysroot/lib/rustlib");
  const libraries = join(rustlib, TARGET, "lib");
  for (const folder of [join(crate, "src"), libraries, join(home, "bin")]) mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(crate, "Cargo.toml"),
    '[package]\nname = "empty"\nversion = "0.0.0"\nedition = "2021"\n[workspace]\n',
  );
  writeFileSync(join(crate, "src/lib.rs"), "");
  // Without `test`, wasm-bindgen-test cannot link.
  perform({
    command: ["/usr/bin/cargo", ["build", "--release", "-Zbuild-std=std,panic_abort,test", "--target", TARGET]],
    cwd: crate,
    env: {
      ...process.env,
      RUSTC: "/usr/bin/rustc",
      RUSTC_BOOTSTRAP: "1",
      // As in the module itself, the paths of this machine are left out.
      CARGO_ENCODED_RUSTFLAGS: `-Cembed-bitcode=yes\x1f--remap-path-prefix=${homedir()}=`,
      CARGO_TARGET_DIR: join(crate, "target"),
    },
  });
  const built = join(crate, "target", TARGET, "release/deps");
  for (const file of readdirSync(built)) {
    if (/\.(rlib|rmeta)$/.test(file) && !file.startsWith("libempty"))
      copyFileSync(join(built, file), join(libraries, file));
  }
  rmSync(crate, { recursive: true });
  const host = output("/usr/bin/rustc", ["--print", "host-tuple"]) ?? stop("Debian's rustc does not run.");
  symlinkSync(
    join(output("/usr/bin/rustc", ["--print", "sysroot"]) ?? "/usr", "lib/rustlib", host),
    join(rustlib, host),
  );
  symlinkSync("/usr/bin/cargo", join(home, "bin/cargo"));
  // Not every build of Debian's Rust brings a link to its linker.
  symlinkSync("/usr/bin/lld-22", join(home, "bin/rust-lld"));
  const wrapper = '#!/bin/sh\nexec /usr/bin/rustc --sysroot "$(dirname "$0")/../sysroot" "$@"\n';
  writeFileSync(join(home, "bin/rustc"), wrapper, { mode: 0o755 });
}

/** An environment whose `cargo` and `rustc` build WebAssembly. @returns {NodeJS.ProcessEnv} */
export function debianRust() {
  aptInstall(["rustc-web", "cargo-web", "rust-web-src", "lld-22"]);
  const home = join(cache, `rust-${output("/usr/bin/rustc", ["--version"])?.split(" ")[1]}`);
  if (!existsSync(join(home, "bin/rustc"))) buildSysroot(home);
  return firstOnPath(join(home, "bin"), process.env);
}
