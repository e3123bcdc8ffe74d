//! Writes a module's JavaScript bindings, as `wasm-bindgen` does given the same arguments.
//! That command also holds a test runner, with a web server and client, and takes far longer to compile.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

const USAGE: &str = "Usage: foretrack-bind MODULE --target web --out-dir FOLDER [--omit-default-module-path]";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let [module, "--target", "web", "--out-dir", folder, ref flags @ ..] = arguments[..] else {
        return Err(USAGE.into());
    };
    let omit_path = match flags {
        [] => false,
        ["--omit-default-module-path"] => true,
        _ => return Err(USAGE.into()),
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true).omit_default_module_path(omit_path);
    Ok(bindgen.generate(folder)?)
}
