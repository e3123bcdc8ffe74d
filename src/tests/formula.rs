use foretrack_core::cost::Cost;
use proptest::prelude::*;

use crate::gallery::formula::expression::letter::Letter;
use crate::gallery::formula::expression::{Formula, needs};

/// At x = 3, y = 5, t = 2.
fn value(text: &str) -> f64 {
    Formula::parse(text, 2, &[]).unwrap_or_else(|error| panic!("{text}: {error}")).value(&[3.0, 5.0], &[2.0])
}

#[test]
fn it_reads_what_people_type() {
    let pi = std::f64::consts::PI;
    #[rustfmt::skip]
    let cases = [
        ("-x^2", -9.0), ("2^3^2", 512.0), ("2**3**2", 512.0), ("2^-1", 0.5), ("2x", 6.0), ("2x^2", 18.0), ("2xy", 30.0),
        ("x1 x2", 15.0), ("x_1 + x_{2}", 8.0), ("x₁² − y", 4.0), ("(x+1)(y-1)", 16.0), ("2pi t", 4.0 * pi), ("2πt", 4.0 * pi),
        ("ln(e^2)", 2.0), ("log10(100)", 2.0), ("1e-1x", 0.1 * 3.0), ("2e", 2.0 * std::f64::consts::E), ("x - -y", 8.0),
        ("12/x/2", 2.0), ("1 - x - y", -7.0), ("2 × 3 · x", 18.0), ("|x - y|^2", 4.0), ("2|x|", 6.0), ("max(x, y) + min(x, t)", 7.0),
        ("SQRT(X^2)", 3.0), ("f(x, t) = x t", 6.0), ("sin(pi/2)^2", 1.0), (".5[x + 1]", 2.0), ("pow(x, 2)", 9.0),
    ];
    cases.into_iter().for_each(|(text, expected)| assert!((value(text) - expected).abs() < 1e-14, "{text}"));
}

#[test]
fn it_reads_latex_as_its_plain_form() {
    #[rustfmt::skip]
    let cases = [
        (r"\frac{1}{2}\left(x_{1} - \sin(t)\right)^{2}", "(x - sin(t))^2/2"), (r"\frac12x_1^2", "x^2/2"), (r"\tfrac x2", "x/2"),
        (r"x_{1}^{2} \cdot e^{-x_2}", "x^2 exp(-y)"), (r"x^{2}_{2} + x^3_1", "y^2 + x^3"), (r"\dfrac{x+1}{\frac{y}{t}}", "(x+1)/(y/t)"),
        (r"\sin 2\pi t^2 \cos t + x", "sin(2pi t^2) cos(t) + x"), (r"\sin^2 t + \cos^{2}{\left(x \right)}", "sin(t)^2 + cos(x)^2"),
        (r"\sqrt{x} \sqrt[3]{y} \sqrt x", "x y^(1/3)"), (r"\log\bigl(1 + \mathrm{e}^{x}\bigr)", "softplus(x)"), (r"\ln\cosh x", "log(cosh(x))"),
        (r"\max\{0,\, x - t\}^2", "max(0, x - t)^2"), (r"\left\lvert x - y\right\rvert^3 \times 2", "2|x - y|^3"), (r"\log_2 x + \log_{10}(y)", "log2(x) + log10(y)"),
        (r"$$f_t(x) := \operatorname{softplus}(x) \; + \; y.$$", "softplus(x) + y"), (r"\[ \min_{x \in \mathbb{R}^2}\ x\,y \]", "x y"),
        (r"\begin{equation} J(x; t) &= \exp\left[x\right] \\ &+ y, \label{eq:cost} \end{equation}", "exp(x) + y"), (r"x^2y\sin\frac{t}{2}", "x^2 y sin(t/2)"),
        (r"{\displaystyle f(x,y)=(1-x)^{2}+100(y-x^{2})^{2}.}", "(1-x)^2 + 100(y-x^2)^2"), (r"f(x) &= x^2 \\[2pt] &+ t x \qquad (3.1)", "x^2 + t x"),
        (r"\sin^23t + e^\mathrm{2t} x", "sin(3t)^2 + exp(2t) x"), (r"\min\limits_{x, y} \left. \mathcal{L}(x) = x y \right.", "x y"), ("etan(t) + x", "e tan(t) + x"), (r"\min_{x_1 ∈ ℝ} x_1^2", "x^2"),
    ];
    for (latex, plain) in cases {
        assert!((value(latex) - value(plain)).abs() < 1e-13 * value(plain).abs(), "{latex}");
    }
    let norm = Formula::parse(r"\frac12 \|x - t\|^2_2", 1, &[]).unwrap();
    assert_eq!(norm.value(&[5.0], &[2.0]), 4.5);
}

#[test]
fn free_letters_are_found_and_take_their_values() {
    let keys = |text: &str| needs(text, Vec::new()).unwrap().1.iter().map(Letter::key).collect::<Vec<_>>().join(" ");
    #[rustfmt::skip]
    let cases = [
        ("a*(x - sin(w*t))^2", "a w"), ("a(x - bsin(wt))^2 + A a", "a b w A"), (r"\alpha x^2 + ωt + omega + \varphi", "alpha omega phi"),
        ("k_1 x + k1 + k₁ + k_{max} + k_p", "k_1 k_max k_p"), ("(x - sin(2πt/T))^2 + t_0", "T t_0"), ("(X - sin(T))^2 E", ""), ("theta + eta", "theta eta"),
        (r"k_max t + w_in + k_\mathrm{p} + k_{\max} + k_\text{ref} + \omega_n t", "k_max w_in k_p k_ref omega_n"),
    ];
    cases.into_iter().for_each(|(text, expected)| assert_eq!(keys(text), expected, "{text}"));
    let values = [("a", 2.0), ("ω", -1.0), ("k_max", 10.0)].map(|(key, value)| (Letter::named(key).unwrap(), value));
    let formula = Formula::parse(r"a x^a - \omega^2 + k_{max}", 1, &values).unwrap();
    assert_eq!(formula.value(&[3.0], &[0.0]), 27.0);
    assert!(Formula::parse("x + aa(t - 1)", 1, &values).is_err_and(|error| error.message().contains("“aa”")));
    assert_eq!(formula.tex(), r"a x^{a} - \omega ^{2} + k_{max}");
}

#[test]
fn a_mistake_is_pointed_at() {
    let (deep, long, fractions) = ("(".repeat(100) + "x", "x+".repeat(3000), r"\frac".repeat(700));
    #[rustfmt::skip]
    let cases = [
        ("x + foo", "“foo”"), ("(x + 1", "never closed (at character 1)"), ("x + 1)", "character 6"), ("x ^", "ends too early"),
        ("x + * 2", "character 5"), ("sin x", "needs brackets"), ("x3", "beyond the dimension"), ("x0", "not a variable"),
        ("1,5x", "point"), ("x 2", "operator"), ("x ?", "character 3"), ("1.2.3", "not a number"), (" ", "empty"),
        ("x + a", "“a” has no value"), ("erf(x)", "“erf”"), ("tg(x)", "“tg”"), (r"\sum_i x", "“\\sum”"), (r"\sinc(x)", "“\\sinc”"),
        (r"\|x\|^2", "write the norm out"), (r"\sin^{-1} x", "arcsin"), (r"\frac{x}", "too early"), (r"\left(x + \frac{1}{2} $ ?", "character 25"),
        ("(x - b(t))^2", "looks like a function"), (r"\sin 2\pi t/3", "put brackets"), (r"\sin 2\pi(t - 1)", "put brackets"),
        (r"\sin t\,x", "put brackets"), (r"\sin 1\,000 t", "put brackets"), ("k_px", "two places"), ("sin(t/Ts)", "“Ts”"), (r"\min_{x \ge 0} x^2", "condition"),
        (r"\min_{x\in\mathbb{R}^n_+} x^2", "condition"), (r"\min_{x\in R^n, x\ge 0} x^2", "condition"), (r"\min_{x\in R_1} x^2", "condition"), (r"\mathbb{E}[x^2]", "mathbb"),
        (r"\min_{x\in[0,1]} x^2", "condition"), (r"\|x\|_Q^2", "norms 1 and 2"), ("ax = x^2", "unexpected “=”"), (r"\sin x = x^2", "unexpected “=”"), ("x^{T}Ax", "matrices"),
        (r"\begin{pmatrix} x \\ y \end{pmatrix}", "“\\begin”"), ("y = x^2", "unexpected “=”"), ("x_i", "not a variable"), (&fractions, "limit of 64"), (&deep, "limit of 64"), (&long, "limit of 4000"),
    ];
    for (text, words) in cases {
        let error = Formula::parse(text, 2, &[]).err().unwrap();
        assert!(error.message().contains(words), "{text}: {error}");
    }
}

#[test]
fn it_is_typeset_as_it_was_read() {
    let tex = |text: &str| Formula::parse(text, 2, &[]).unwrap().tex();
    assert_eq!(tex("-x^2 - (y - 1)"), r"-x_{1}^{2} - \left(x_{2} - 1\right)");
    assert_eq!(tex("(-x)^2/2*3"), r"\frac{\left(-x_{1}\right)^{2}}{2} \cdot 3");
}

#[test]
fn derivatives_match_differences() {
    let unary = "sin cos tan asin acos atan sinh cosh tanh exp log log2 log10 sqrt abs softplus".split(' ');
    let texts = unary
        .map(|name| format!("{name}(x y t) y"))
        .chain(["x^y^t", "x/(y t)", "max(x t, y)^2", "(x - 1)^3 t"].map(String::from));
    for text in texts {
        let (f, h) = (Formula::parse(&text, 2, &[]).unwrap(), 1e-6);
        let at = |dx: f64, dy: f64, dt: f64| ([0.4 + dx, 0.7 + dy], [1.3 + dt]);
        let gradient = |(x, t): ([f64; 2], [f64; 1])| {
            let mut out = [0.0; 2];
            f.gradient(&x, &t, &mut out);
            out
        };
        let ((x, t), mut bend, mut drift) = (at(0.0, 0.0, 0.0), [0.0; 2], [0.0; 2]);
        f.hessian_times(&x, &t, &[1.0, -2.0], &mut bend);
        f.time_derivative(&x, &t, &[1.0], &mut drift);
        let close = |exact: f64, ahead: f64, behind: f64| {
            assert!((exact - (ahead - behind) / (2.0 * h)).abs() < 1e-7, "{text}")
        };
        for (i, (dx, dy)) in [(h, 0.0), (0.0, h)].into_iter().enumerate() {
            close(gradient((x, t))[i], f.value(&at(dx, dy, 0.0).0, &t), f.value(&at(-dx, -dy, 0.0).0, &t));
            close(bend[i], gradient(at(h, -2.0 * h, 0.0))[i], gradient(at(-h, 2.0 * h, 0.0))[i]);
            close(drift[i], gradient(at(0.0, 0.0, h))[i], gradient(at(0.0, 0.0, -h))[i]);
        }
    }
}

proptest! {
    #![proptest_config(super::seeded(20_000))]

    #[test]
    fn no_text_makes_the_parser_panic(
        text in prop_oneof![
            any::<Vec<u8>>().prop_map(|bytes| String::from_utf8_lossy(&bytes).into_owned()),
            "(x|y|t|x_|x1|2|\\.|e|pi|sin\\(|max\\(|\\(|\\)|\\||,|\\^|\\*|/|-|\\+|²|⁻|√| |f\\(|=){0,14}",
            r"(x|t|a|_|2|\^|\{|\}|\[|\]| |=|ω|\\|\\\||\\frac|\\sqrt|\\sin|\\left|\\mathrm|\\min_|\\label|\\omega|\.|\\quad|\(|\)|T|\\min|\\in|\\\\){0,12}",
        ],
    ) {
        let (dimension, letters) = needs(&text, Vec::new()).unwrap_or((2, Vec::new()));
        let values: Vec<_> = letters.into_iter().map(|letter| (letter, 1.5)).collect();
        match Formula::parse(&text, dimension, &values) {
            Ok(formula) => {
                formula.hessian_times(&vec![0.5; dimension], &[0.5], &vec![1.0; dimension], &mut vec![0.0; dimension]);
                prop_assert!(!formula.tex().is_empty());
            }
            Err(error) => prop_assert_eq!(error.field(), "cost"),
        }
    }
}

#[test]
fn the_other_wells_are_found() {
    let other_minima = |cost: &str, dimension: usize| {
        let problem = serde_json::json!({ "kind": "formula", "cost": cost, "dimension": dimension });
        let method = serde_json::json!({ "predictor": { "kind": "none" }, "nc": 1, "solver": { "kind": "fbs" } });
        let scenario =
            serde_json::json!({ "version": 1, "problem": problem, "ts": 0.1, "steps": 50, "methods": [method] });
        let spec = crate::scenario::json::from_value(scenario).unwrap();
        spec.instance(&Default::default()).unwrap().other_minima.clone()
    };
    for (cost, wells) in [
        ("(x^2 - 1)^2 + x sin(t)/9", vec![vec![-1.0], vec![1.0]]),
        ("(x - 1)^2 (x - 30)^2", vec![vec![1.0], vec![30.0]]),
        ("(x - sin(t)/9)^2 + (y^2 - 9)^2", vec![vec![0.0, -3.0], vec![0.0, 3.0]]),
    ] {
        let found = other_minima(cost, wells[0].len());
        let is_found = |well: &Vec<f64>| found.iter().any(|x| foretrack_core::linalg::distance(x, well) < 0.2);
        assert!(wells.iter().all(is_found), "{cost}: {found:?}");
    }
    assert!(other_minima("cos(x - t/9)", 1).iter().all(|x| x[0].abs() < 25.0));
    assert!(other_minima("(x - sin(t))^2 + 20(y - x^2)^2", 2).is_empty());
}

#[test]
fn new_letters_start_where_the_cost_has_a_minimum_and_keep_their_own_sliders() {
    use crate::study::parameters::sliders;
    let retyped = |text: &str| {
        let mut spec = crate::scenario::presets::find("curve").unwrap();
        crate::web::edit::Edit::Cost { text: text.into() }.apply(&mut spec, &Default::default()).map(|()| spec)
    };
    for (text, expected) in [
        ("a x^2 + 2b*x*y + c y^2 - x sin(t)", vec![2.0, 0.5, 2.0]),
        ("(x - sin(t))^2/(1 - rho)", vec![0.5]),
        ("(x - sin(t))^n", vec![2.0]),
        ("(x^2 - a)^2 + x sin(t)", vec![1.0]),
    ] {
        let found = sliders(&retyped(text).unwrap(), None).into_iter().filter(|slider| slider.parameter.letter);
        assert_eq!(found.map(|slider| slider.value).collect::<Vec<_>>(), expected, "{text}");
    }
    assert!(retyped("a x").err().unwrap().message().contains("new letters at 1"));
    // Of the sliders that a typed cost can have beside its letters, only these two are named like one.
    let mut spec = retyped("x^2").unwrap();
    spec.methods[1].predictor =
        foretrack_core::predictor::Predictor::of(foretrack_core::predictor::PredictorKind::Zead);
    let mut keys: Vec<&str> = Vec::new();
    for (kind, _) in crate::regularizers::RegularizerKind::ALL {
        *spec.problem.view_mut().regularizer_mut().unwrap() = kind.usual(1);
        keys.extend(
            [None, Some(1), Some(2)]
                .into_iter()
                .flat_map(|owner| sliders(&spec, owner))
                .map(|slider| slider.parameter.key),
        );
    }
    keys.retain(|key| Letter::named(key).is_some());
    keys.sort_unstable();
    keys.dedup();
    assert_eq!(keys, ["l2", "zeta"]);
}
