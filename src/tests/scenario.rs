use crate::gallery::ProblemSpec;
use crate::run::{Detail, Run};
use crate::scenario::json;
use crate::scenario::presets;
use crate::scenario::presets::PRESETS;
use crate::study::parameters::PARAMETERS;
use crate::web::describe;
use crate::web::edit::Edit;

#[test]
fn every_preset_survives_json_and_both_ends_of_every_slider() {
    for preset in &PRESETS {
        let mut spec = presets::find(preset.name).unwrap();
        assert_eq!(json::read(&json::pretty(&json::to_value(&spec))).unwrap(), spec);
        spec.steps = 30;
        let instance = spec.compile().unwrap();
        for (parameter, control) in
            PARAMETERS.iter().filter_map(|p| Some((p, describe::control(p, &spec, &instance, Some(1))?)))
        {
            for value in [control.min, control.max] {
                let mut changed = spec.clone();
                parameter.set(&mut changed, Some(1), value).unwrap();
                assert!((parameter.value(&changed, Some(1)).unwrap() - value).abs() <= 1e-12 * value.abs());
                let outcome = Run::start(changed, Detail::Screen).and_then(|mut run| run.advance(30));
                assert!(outcome.is_ok(), "{} with {} = {value}: {:?}", preset.name, parameter.key, outcome.err());
            }
        }
    }
}

#[test]
fn matrices_are_read_as_programs_write_them() {
    let matrices = |d: &str| Edit::Matrices { d: d.into(), a: "1 1".into(), b: String::new(), c: "2".into() };
    for text in [
        "1 0.5\n0 2\n3 -1",
        "[1, 0.5; 0, 2; 3, −1]",
        "np.array([[1, .5],\n [0, 2], [3, -1]])",
        "1\t0,5\r\n0\t2\r\n3\t-1\r\n",
    ] {
        let mut spec = presets::find("orbit").unwrap();
        matrices(text).apply(&mut spec).unwrap();
        let ProblemSpec::LeastSquares(problem) = &spec.problem else { unreachable!() };
        assert_eq!(**problem.d.as_ref().unwrap(), [[1.0, 0.5], [0.0, 2.0], [3.0, -1.0]]);
        assert!(spec.compile().is_ok(), "the signal and the solvers follow");
    }
    assert_eq!(matrices("1 x").apply(&mut presets::find("orbit").unwrap()).unwrap_err().field(), "problem.D");
}
