use super::{instance, plot_data};
use crate::gallery::ProblemSpec;
use crate::gallery::pasted::Pasted;
use crate::matrix::store;
use crate::regularizers::RegularizerKind;
use crate::run::memo::Memo;
use crate::scenario::{json, presets};
use crate::study::parameters::{self, Control, sliders};
use crate::web::edit::Edit;

#[test]
fn every_preset_survives_json_and_both_ends_of_every_slider() {
    for preset in crate::gallery::presets() {
        let mut spec = presets::find(preset.name).unwrap();
        assert_eq!(json::read(&json::pretty(&json::to_value(&spec))).unwrap(), spec);
        spec.steps = 30;
        let instance = instance(&spec);
        for slider in [None, Some(1)].into_iter().flat_map(|owner| sliders(&spec, owner)) {
            let (parameter, control) = (slider.parameter, Control::new(slider, &spec, &instance, Some(1)));
            for value in [control.min, control.max] {
                let mut changed = spec.clone();
                parameters::set(parameter, &mut changed, Some(1), value).unwrap();
                assert!(
                    (parameters::slider(parameter, &changed, Some(1)).unwrap().value - value).abs()
                        <= 1e-12 * value.abs()
                );
                assert_eq!(
                    plot_data(&changed, 31).done,
                    31.min(changed.steps + 1),
                    "{} with {} = {value}",
                    preset.name,
                    parameter.key
                );
            }
        }
    }
}

#[test]
fn matrices_are_read_as_programs_write_them() {
    let matrices =
        |d: &str| Edit::Matrices(Pasted { d: Some(d.into()), a: Some("1 1".into()), b: None, c: Some("2".into()) });
    for text in [
        "1 0.5\n0 2\n3 -1",
        "[1, 0.5; 0, 2; 3, −1]",
        "np.array([[1, .5],\n [0, 2], [3, -1]])",
        "1\t0,5\r\n0\t2\r\n3\t-1\r\n",
    ] {
        let mut spec = presets::find("orbit").unwrap();
        matrices(text).apply(&mut spec, &Memo::default()).unwrap();
        let ProblemSpec::LeastSquares(problem) = &spec.problem else { unreachable!() };
        assert_eq!(**problem.d.as_ref().unwrap(), [[1.0, 0.5], [0.0, 2.0], [3.0, -1.0]]);
        assert!(spec.compile(&Memo::default()).is_ok(), "the signal and the solvers follow");
    }
    assert_eq!(
        matrices("1 x").apply(&mut presets::find("orbit").unwrap(), &Memo::default()).unwrap_err().field(),
        "problem.D"
    );
}

#[test]
fn every_kind_of_regularizer_can_be_chosen_at_any_size() {
    for name in ["curve", "orbit", "lasso"] {
        for (kind, _) in RegularizerKind::ALL {
            let mut spec = presets::find(name).unwrap();
            Edit::Regularizer { name: *kind }.apply(&mut spec, &Memo::default()).unwrap();
            assert_eq!(json::read(&json::to_value(&spec).to_string()).unwrap(), spec);
            spec.problem.view().scene(&plot_data(&spec, 3)).unwrap();
        }
    }
}

#[test]
fn a_large_table_crosses_by_name_and_is_not_copied() {
    let rows: Vec<[f64; 2]> = (0..20_000).map(|k| [f64::from(k).sin(), 0.1]).collect();
    let mut scenario = json::to_value(&presets::find("orbit").unwrap());
    scenario["problem"]["signal"] = serde_json::json!({ "kind": "samples", "rows": rows });
    let spec = json::from_value(scenario.clone()).unwrap();
    let named = store::by_name(|| json::to_value(&spec)).to_string();
    assert!(named.len() < 1000 && named.contains("[[1,0.3],[0,2]]"), "{named}");

    let table = |spec: &crate::scenario::Spec| match spec.problem.definition().signal() {
        Some(crate::gallery::signal::SignalSpec::Samples { rows, .. }) => rows.as_ptr(),
        _ => unreachable!(),
    };
    let again = json::read(&named).unwrap();
    assert_eq!(table(&again), table(&spec));
    assert_eq!(
        json::to_value(&again)["problem"]["signal"]["rows"][19_999],
        scenario["problem"]["signal"]["rows"][19_999]
    );
    store::keep_only(&[]);
    assert_eq!(json::read(&named).unwrap_err().field(), "problem.signal.rows");
}
