use proptest::prelude::*;

use crate::gallery::formula::expression::Formula;
use crate::tracking::cost::Smooth;

/// At x = 3, y = 5, t = 2.
fn value(text: &str) -> f64 {
    Formula::parse(text, 2).unwrap_or_else(|error| panic!("{text}: {error}")).value(&[3.0, 5.0], &[2.0])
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
fn a_mistake_is_pointed_at() {
    let (deep, long) = ("(".repeat(100) + "x", "x+".repeat(3000));
    #[rustfmt::skip]
    let cases = [
        ("x + foo", "“foo”"), ("(x + 1", "never closed (at character 1)"), ("x + 1)", "character 6"), ("x ^", "ends too early"),
        ("x + * 2", "character 5"), ("sin x", "needs brackets"), ("x3", "beyond the dimension"), ("x0", "not a variable"),
        ("1,5x", "point"), ("x 2", "operator"), ("x $", "character 3"), ("1.2.3", "not a number"), (" ", "empty"),
        (&deep, "limit of 64"), (&long, "limit of 4000"),
    ];
    for (text, words) in cases {
        let error = Formula::parse(text, 2).err().unwrap();
        assert!(error.message().contains(words), "{text}: {error}");
    }
}

#[test]
fn it_is_typeset_as_it_was_read() {
    let tex = |text: &str| Formula::parse(text, 2).unwrap().tex();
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
        let (f, h) = (Formula::parse(&text, 2).unwrap(), 1e-6);
        let at = |dx: f64, dy: f64, dt: f64| ([0.4 + dx, 0.7 + dy], [1.3 + dt]);
        let gradient = |(x, t): ([f64; 2], [f64; 1])| {
            let mut out = [0.0; 2];
            f.gradient(&x, &t, &mut out);
            out
        };
        let ((x, t), mut bend, mut drift) = (at(0.0, 0.0, 0.0), [0.0; 2], [0.0; 2]);
        f.hessian_times(&x, &t, &[1.0, -2.0], &mut bend);
        f.drift(&x, &t, &[1.0], &mut drift);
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
        ],
    ) {
        match Formula::parse(&text, 2) {
            Ok(formula) => {
                formula.hessian_times(&[0.0, 1.0], &[0.5], &[1.0, 1.0], &mut [0.0; 2]);
                prop_assert!(!formula.tex().is_empty());
            }
            Err(error) => prop_assert_eq!(error.field(), "cost"),
        }
    }
}
