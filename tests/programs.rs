//! Methods that users write: what they compute, and how their mistakes are reported.
#![cfg(not(target_arch = "wasm32"))]

use foretrack::{Error, Run, Scenario};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::{Value, json};

fn preset(name: &str) -> Value {
    serde_json::from_str(&Scenario::preset(name).unwrap().to_json()).unwrap()
}

fn run(scenario: &Value) -> Result<Run, Error> {
    Scenario::from_json(&scenario.to_string())?.run()
}

/// On `orbit`, from x = (−1.6, 1.3), with Np = 3 and Nc = 2.
fn with(program: Value) -> Value {
    let mut scenario = preset("orbit");
    let predictor = json!({ "kind": "extrapolation", "order": 2 });
    scenario["methods"] =
        json!([{ "predictor": predictor, "np": 3, "nc": 2, "solver": { "kind": "fbs" }, "program": program }]);
    scenario["steps"] = 6.into();
    scenario
}

fn refusal(program: Value) -> String {
    run(&with(program)).unwrap_err().to_string()
}

#[test]
fn arithmetic_is_a_mathematicians() {
    for (text, expected) in [
        ("x = [1/2, 7/2];", [0.5, 3.5]),
        ("let a = 1; a /= 4; let b = 1; b += 0.5; x = [a, b];", [0.25, 1.5]),
        ("x = 2 * x + x * 2 - x / 0.5;", [-3.2, 2.6]),
        ("x = [2 ** -1, -(2 ** 2) + (-2) ** 2 * 2];", [0.5, 4.0]),
        ("x = [10000000000 * 10000000000, -1 % 3];", [1e20, 2.0]),
        ("x = [1, 2] + [3, 4];", [4.0, 6.0]),
        ("let a = [1, 2]; a += [3, 4]; x = 2 * a;", [8.0, 12.0]),
        ("let v = 0; v = 0.5 * v + x; x = -v;", [1.6, -1.3]),
        ("x[0] = 3; x[4/4] += 1;", [3.0, 2.3]),
        ("let y = x; y[0] = 9; x[1] = y[0];", [-1.6, 9.0]),
        ("x = [norm([3, 4]), dot([1, 2], [3, 4])];", [5.0, 11.0]),
        ("x = max(sqrt([4, 9]), 2.5) * abs([-1, 2]);", [2.5, 6.0]),
        (
            "let n = 0; for i in 0..8/2 { n += i; } for i in 1..=2 { n += i; } x = [n, x.len() + x.len + len(x)];",
            [9.0, 6.0],
        ),
        ("let a = [x]; a.push([1, 2]); a.insert(0, 0 * x); a.remove(1); a[1][0] = 5; x = mix([2, 3], a);", [15.0, 6.0]),
        ("x = [if 1 == 1.0 && !(2 < 1) { 1 } else { 0 }, mix([2, -1], [5, 3])];", [1.0, 7.0]),
        ("/* a /* b */ ^ */ x = [Np, Nc]; // ^ \" [", [3.0, 2.0]),
        ("let H = hess(f, x); x = solve(H, H * [1, 2]);", [1.0, 2.0]),
    ] {
        let result = run(&with(json!({ "start": text }))).unwrap_or_else(|error| panic!("{text}: {error}"));
        let x = result.x(0, 0).unwrap();
        assert!(x.iter().zip(expected).all(|(x, expected)| (x - expected).abs() < 1e-12), "{text}: {x:?}");
    }
}

#[test]
fn a_clip_does_not_hide_a_nan() {
    let clipped = |clip: &str| run(&with(json!({ "correct": format!("let v = x * (0 / 0); x = {clip};") })));
    for clip in ["min(max(v, -1), 1)", "min(1, max(-1, v))"] {
        assert!(clipped(clip).is_err() || clipped(clip).unwrap().x(0, 1).is_none_or(|x| x[0].is_nan()), "{clip}");
    }
}

#[test]
fn the_past_is_newest_first_and_holds_no_future() {
    let predict = "seen = [k, len(costs), len(answers)];";
    let correct = "x = [seen[0] + 10 * seen[1] + 100 * seen[2] + 1000 * len(costs), answers[1][0]];";
    let result = run(&with(json!({ "start": "let seen = [];", "predict": predict, "correct": correct }))).unwrap();
    // Before there are two answers, the oldest stands for the rest.
    assert_eq!([1, 2, 3].map(|k| result.x(0, k).unwrap()), [[2111.0, -1.6], [3222.0, -1.6], [4333.0, 2111.0]]);
}

#[test]
fn a_comment_ends_at_any_line_break() {
    for end in ["\n", "\r\n", "\r"] {
        let result = run(&with(json!({ "correct": format!("// a note{end}x = [k, len(costs)];") }))).unwrap();
        assert_eq!(result.x(0, 2).unwrap(), [2.0, 3.0]);
        assert!(refusal(json!({ "correct": format!("// a note{end}let a = [[x]];") })).contains("not lists"));
    }
}

#[test]
fn a_mistake_is_named_at_its_line() {
    for (text, line, words) in [
        ("\nx = x * r^2;", 2, "**"),
        ("x = 2x;", 1, "* for a product"),
        ("x = 2(x);", 1, "* for a product"),
        ("x = r(x - 1);", 1, "not a function"),
        ("x = .5 * x;", 1, "0.5"),
        ("x = x * -r**2;", 1, "-(a**b)"),
        ("let a = -norm(x)**2;", 1, "-(a**b)"),
        ("let x = 2 * x;", 1, "Leave out the let"),
        ("let v = x;", 1, "lasts from start"),
        ("x - r * grad(f, x);", 1, "keeps nothing"),
        ("for i in 0..Nc {\n  prox(f, x, r)\n}", 2, "keeps nothing"),
        ("let y = x;\nif k > 1 { x = y; } else { y - x }", 2, "keeps nothing"),
        ("let y = x;\ny - r * grad(f, y);", 2, "keeps nothing"),
        ("let y = x;\nfor i in 0..Nc { let y = 2 * y; }", 2, "outside these braces"),
        ("return x - r * grad(f, x);", 1, "takes no value"),
        ("for i in Nc..0 { }", 1, "upwards"),
        ("for i in 0..Nc {\n  x = x;", 1, "partner of this {"),
        ("y = x;", 1, "needs a let"),
        ("x = h;", 1, "put its let in start"),
        ("x = beta * x;", 1, "has no value"),
        ("x = β * x;", 1, "Latin"),
        ("r = 0.1;", 1, "cannot be changed"),
        ("for i in 0..NC { }", 1, "Is Nc meant"),
        ("for i in 1:Nc { }", 1, "for i in 0..Np"),
        ("for i in x { }", 1, "range"),
        ("for i in 0..Np/2 { }", 1, "whole number"),
        ("x = x\nx = x;", 2, ";"),
        ("x = (x;\n\n", 1, "missing"),
        ("x = grad(x);", 1, "grad(f, x)"),
        ("x = grad(x, f);", 1, "cost such as f must come first"),
        ("x = gradient(f, x);", 1, "grad(f, x)"),
        ("\n\nx = x + [1, 2, 3];", 3, "sizes differ"),
        ("x[2] = 1;", 1, "numbered from 0"),
        ("if x > 0 { }", 1, "norm(v)"),
        ("if k { }", 1, "comparison"),
        ("let h = 2 * f - costs[1];", 1, "mix"),
        ("let h = mix([1, 1], costs);", 1, "sum to one"),
        ("let h = costs[64];", 1, "last 64"),
        ("answers.push(x);", 1, "cannot be changed"),
        ("x = prox(f, x, -1);", 1, "negative"),
        ("fn twice(a) { 2 * a }", 1, "no “fn”"),
        ("eval(\"1\");", 1, "no function"),
        ("import a;", 1, "no “import”"),
        ("let a = #{};", 1, "//"),
        ("let a = [[x]];", 1, "not lists"),
        ("if k == 5 {\n  x = x[7];\n}", 2, "at sample 5"),
    ] {
        let said = refusal(json!({ "start": "let v = x;", "predict": "let h = f;", "correct": text }));
        assert!(said.starts_with(&format!("methods[0].program.correct: line {line}")), "{text}: {said}");
        assert!(said.contains(words), "{text}: {said}");
    }
    assert!(refusal(json!({ "correct": "x = 0;" })).contains("leaves x as a number"));
    assert!(refusal(json!({ "parameters": { "Ts": 1 } })).starts_with("methods[0].program.parameters.Ts"));
    assert!(refusal(json!({ "parameters": { "a": "1" } })).starts_with("methods[0].program.parameters.a"));
    assert!(refusal(json!({ "corect": "" })).starts_with("methods[0].program"));
}

#[test]
fn budgets_are_counted_in_full_and_never_passed() {
    let said = refusal(json!({ "predict": "let H = hess(f, x); x = solve(H, H * grad(f, x)); let a = value(f, x);" }));
    assert!(said.starts_with("methods[0].program.predict: makes 5 paid calls, but its budget np is 3"), "{said}");
    let mut idle = with(json!({}));
    idle["methods"][0]["predictor"] = json!({ "kind": "none" });
    assert_eq!(run(&idle).unwrap().delay(0), Some(0.5 * 2.0 / 5.0));
}

#[test]
fn work_depth_and_memory_are_limited() {
    for (text, words) in [
        ("loop { }".into(), "never end"),
        ("while true { x = x + x * 0; }".into(), "never end"),
        ("for i in 0..1e14 { }".into(), "never end"),
        ("loop { let g = grad(f, x); }".into(), "at least"),
        ("let a = []; loop { a.push(x); }".into(), "1000 items"),
        (format!("x = {}x{};", "(".repeat(2000), ")".repeat(2000)), "nested"),
        (format!("x = x{};", " + x".repeat(2000)), "too many terms"),
        (format!("x = {}x;", "- ".repeat(2000)), "nested"),
        (
            format!("x = {};", (0..24).fold("x".into(), |inner: String, _| format!("({inner}{})", "+0".repeat(40)))),
            "nested",
        ),
        ("x = x;".repeat(2000), "longer than"),
    ] {
        let said = refusal(json!({ "correct": text }));
        assert!(said.contains(words), "{said}");
    }
    let lists = (0..9).map(|i| format!("let a{i} = [];")).collect::<String>();
    let pushes = (0..9).map(|i| format!("a{i}.push(long + k);")).collect::<String>();
    let start = format!("{lists} let long = []; for i in 0..1000 {{ long.push(i); }} long = 1 * long;");
    let mut hoarding = with(json!({ "start": start, "correct": pushes }));
    hoarding["steps"] = 900.into();
    assert!(run(&hoarding).unwrap_err().to_string().contains("holds more than"));
    // Each sample is within its own limit, and the run as a whole is far beyond that on total work.
    let mut slow = with(json!({ "correct": "for i in 0..50000 { }" }));
    slow["steps"] = 1_000_000.into();
    assert!(
        Scenario::from_json(&slow.to_string()).unwrap().summarise().unwrap_err().to_string().contains("total work")
    );
}

#[test]
fn a_program_is_refused_where_it_cannot_run() {
    for name in ["constrained", "network", "dispatch"] {
        let mut scenario = preset(name);
        scenario["methods"][1]["program"] = json!({});
        assert_eq!(run(&scenario).unwrap_err().field(), "methods[1].program");
    }
    let mut led = with(json!({}));
    led["methods"][0]["lead"] = "cost".into();
    assert_eq!(run(&led).unwrap_err().field(), "methods[0].lead");
    let method: foretrack::Method = serde_json::from_value(with(json!({}))["methods"][0].clone()).unwrap();
    let problem = foretrack::Problem::least_squares(&[vec![1.0]], 0.0).unwrap();
    assert_eq!(foretrack::Tracker::new(&problem, &method, &[0.0], &[0.0]).unwrap_err().field(), "program");
}

const EXAMPLES: [&str; 7] =
    ["extrapolation", "taylor", "heavy-ball", "optimistic", "guarded", "alpha-beta", "internal-model"];

#[test]
fn each_example_is_short_and_beats_correction_in_its_preset() {
    for name in EXAMPLES {
        let scenario = preset(&format!("program-{name}"));
        let last = scenario["methods"].as_array().unwrap().len() - 1;
        let texts = ["start", "predict", "correct"].map(|phase| scenario["methods"][last]["program"][phase].as_str());
        assert!(texts.iter().flatten().flat_map(|text| text.lines()).count() <= 15, "{name}");
        let result = run(&scenario).unwrap();
        let errors: Vec<f64> = (0..=last).map(|m| result.asymptotic(m).unwrap()).collect();
        println!("{name} {errors:?}");
        assert!(errors[last] < 0.8 * errors[0], "{name}: {errors:?}");
    }
}

#[test]
fn the_internal_model_reaches_rounding_with_one_gradient_and_loses_that_when_detuned() {
    let mut scenario = preset("program-internal-model");
    assert_eq!(scenario["problem"], preset("orbit")["problem"]);
    assert_eq!([&scenario["methods"][2]["np"], &scenario["methods"][2]["nc"]], [0, 1]);
    assert!(run(&scenario).unwrap().asymptotic(2).unwrap() < 1e-11);
    scenario["methods"][2]["program"]["parameters"]["tuning"] = 1.1.into();
    assert!((0.02..0.1).contains(&run(&scenario).unwrap().asymptotic(2).unwrap()));
}

#[test]
fn a_mangled_program_ends_in_a_result_or_a_refusal() {
    let pieces = "( ) [ ] { } ; , .. * ** / - = += x f k costs answers 0 -1 1e308 0/0 1e-320 99999999999999999999 loop while true \
        let if else for in break return grad prox mix weights hess solve push remove . /* // \" é 𝑥 len I Np";
    let pieces: Vec<&str> = pieces.split_whitespace().collect();
    let problems =
        ["orbit", "moving-disc", "moving-hessian", "mpc", "sensor-graph", "curve", "group-lasso"].map(preset);
    let programs =
        EXAMPLES.map(|name| preset(&format!("program-{name}"))["methods"].as_array().unwrap().last().unwrap().clone());
    let changes = prop::collection::vec((0..3_usize, any::<prop::sample::Index>(), 0..3_usize, 0..=pieces.len()), 1..4);
    let config = Config { cases: 1500, failure_persistence: None, ..Config::default() };
    let ran = std::cell::Cell::new(0);
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
        .run(&(0..problems.len(), 0..programs.len(), changes), |(problem, program, changes)| {
            let (mut scenario, mut method) = (problems[problem].clone(), programs[program].clone());
            for (phase, place, removed, piece) in changes {
                let field = &mut method["program"][["start", "predict", "correct"][phase]];
                let text = field.as_str().unwrap_or_default().to_owned();
                let mut words: Vec<&str> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
                let from = place.index(words.len() + 1);
                let inserted = pieces.get(piece).map(|piece| format!(" {piece} "));
                words.splice(from..(from + removed).min(words.len()), inserted.as_deref());
                *field = words.concat().into();
            }
            (scenario["methods"], scenario["steps"]) = (json!([method]), 4.into());
            match run(&scenario) {
                Ok(_) => ran.set(ran.get() + 1),
                Err(error) => prop_assert!(error.field().starts_with("methods[0].program"), "{error}"),
            }
            Ok(())
        })
        .unwrap();
    assert!(ran.get() > 30, "{} ran", ran.get());
}
