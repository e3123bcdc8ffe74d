//! One number for a whole vector of a sinusoid. It is written out as the scenario is read, since its length may
//! come from anywhere in the scenario.

use serde_json::Value;

use crate::error::{Result, refuse};

const FIELDS: [&str; 4] = ["amplitude", "omega", "phase", "offset"];

/// The length of the signal at a pointer, from the first list that has it.
fn length(scenario: &Value, pointer: &str) -> Option<usize> {
    let (problem, g) = (&scenario["problem"], &scenario["problem"]["regularizer"]);
    let (signal, holder) = (scenario.pointer(pointer)?, scenario.pointer(pointer.rsplit_once('/')?.0)?);
    let own = FIELDS
        .iter()
        .map(|field| &signal[field])
        .chain([&holder["D"]])
        .find_map(|list| Some(list.as_array()?.len()).filter(|length| *length > 0));
    // A reference is a point in the plane, and the others can do with one column.
    if pointer != "/problem/signal" {
        return own.or(Some(if pointer == "/problem/reference" { 2 } else { 1 }));
    }
    // Without D a sample is as long as x. With B the regularizer is on y, but A has been asked before it.
    let of_x = [
        &scenario["x0"],
        &problem["constraint"]["A"][0],
        &g["A"][0],
        &g["lower"],
        &g["upper"],
        &g["center"],
        &g["weight"],
        &g["a"],
    ];
    let sized_by_x = problem["kind"] == "least-squares";
    let lists = of_x
        .into_iter()
        .flat_map(|field| [field, &field["rows"][0]].into_iter().chain(FIELDS.map(|part| &field[part])));
    own.or_else(|| lists.filter(|_| sized_by_x).find_map(|list| Some(list.as_array()?.len())))
}

pub fn spread_sinusoid(scenario: &mut Value, pointer: &str) -> Result<()> {
    let length = length(scenario, pointer);
    let Some(signal) = scenario.pointer_mut(pointer).filter(|signal| signal["kind"] == "sinusoid") else {
        return Ok(());
    };
    for field in FIELDS {
        let Some(value) = signal.get_mut(field).filter(|value| value.is_number()) else { continue };
        let Some(length) = length else {
            refuse!(
                format!("problem.signal.{field}"),
                "is one number, but nothing says how many components it stands for. Give a list for it, or for the phase"
            );
        };
        *value = vec![value.take(); length].into();
    }
    Ok(())
}
