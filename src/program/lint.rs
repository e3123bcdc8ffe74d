//! The names that a program is given, and the mistakes that Rhai would let pass or report in its own terms.

use super::tokens::{Kind, SIGNS, Token, tokens};
use super::{Phase, statements};

/// Each name that a program is given: the name, its arguments if it is a function, and what it is.
pub const GIVEN: [(&str, &str, &str); 41] = [
    ("x", "", "The iterate. After the correction it is the answer."),
    ("f", "", "The newest cost, with its regularizer or set."),
    ("costs", "", "The costs so far, newest first: costs[0] is f."),
    ("answers", "", "The answers so far, newest first."),
    ("k", "", "The sample that is being predicted or corrected."),
    ("Ts", "", "The sampling time."),
    ("s", "", "The delay from a sample to its answer, over Ts."),
    ("mu", "", "The cost's least curvature, μ."),
    ("L", "", "The cost's greatest curvature."),
    ("r", "", "The step size ρ, from its slider."),
    ("I", "", "The order, from its slider."),
    ("Np", "", "The paid calls allowed while waiting."),
    ("Nc", "", "The paid calls allowed once the sample arrives."),
    ("pi", "", "π"),
    ("grad", "f, x", "The gradient of a cost's smooth part. One paid call."),
    ("value", "f, x", "The value of a cost's smooth part, up to a constant. One paid call."),
    ("hess", "f, x", "The Hessian H. One paid call, as is each H * v."),
    ("solve", "H, v", "The u for which H * u = v. One paid call."),
    ("prox", "f, v, r", "The prox of a cost's regularizer at step r: for a set, the projection."),
    ("weights", "I, a", "Weights that continue the polynomial of order I by a samples."),
    ("mix", "w, list", "The weighted sum of a list's first costs, vectors or numbers."),
    ("norm", "v", "The length of a vector."),
    ("dot", "u, v", "The inner product."),
    ("len", "v", "How many items a vector or a list has."),
    ("push", "list, item", "Adds an item at the end of a list."),
    ("insert", "list, i, item", "Adds an item to a list, at place i from 0."),
    ("remove", "list, i", "Takes item i out of a list."),
    ("truncate", "list, n", "Keeps the first n items of a list."),
    ("min", "a, b", "The smaller, in each component."),
    ("max", "a, b", "The larger, in each component."),
    ("abs", "a", "The absolute value."),
    ("sign", "a", "−1, 0 or 1."),
    ("sqrt", "a", "The square root."),
    ("exp", "a", "The exponential."),
    ("log", "a", "The natural logarithm."),
    ("sin", "a", "The sine."),
    ("cos", "a", "The cosine."),
    ("tan", "a", "The tangent."),
    ("tanh", "a", "The hyperbolic tangent."),
    ("floor", "a", "Rounded down."),
    ("ceil", "a", "Rounded up."),
];

/// What a list literal is handed to. Its name is not one that a program can write.
pub const LIST: &str = "__list";

/// The words of Rhai that a program may not use, and those that would pass for a parameter and mislead.
const REFUSED: [&str; 20] = [
    "fn", "def", "function", "do", "until", "switch", "try", "catch", "throw", "import", "export", "as", "this",
    "private", "and", "or", "not", "elif", "end", LIST,
];

fn given(name: &str) -> Option<&'static str> {
    GIVEN.iter().find(|(other, ..)| *other == name).map(|(_, arguments, _)| *arguments)
}

/// The given name that differs from this one by its case alone. Single letters such as `l` and `i` are left free.
pub fn namesake(name: &str) -> Option<&'static str> {
    GIVEN.iter().map(|(other, ..)| *other).find(|other| name.len() > 1 && other.eq_ignore_ascii_case(name))
}

/// Whether a parameter may have this name.
pub fn is_free(name: &str) -> bool {
    let is_name = matches!(tokens(name)[..], [Token { kind: Kind::Name, text, .. }] if text == name);
    is_name && name.len() <= 30 && given(name).is_none() && namesake(name).is_none() && !REFUSED.contains(&name)
}

fn before<'a>(all: &[Token<'a>], i: usize) -> &'a str {
    all.get(i.wrapping_sub(1)).map_or("", |token| token.text)
}

fn after<'a>(all: &[Token<'a>], i: usize) -> &'a str {
    all.get(i + 1).map_or("", |token| token.text)
}

pub fn is_assignment(sign: &str) -> bool {
    ["=", "+=", "-=", "*=", "/=", "%=", "**="].contains(&sign)
}

pub fn is_declared(all: &[Token], i: usize) -> bool {
    ["let", "const", "for"].contains(&before(all, i))
}

pub fn is_assigned(all: &[Token], i: usize) -> bool {
    all[i].kind == Kind::Name && is_assignment(after(all, i))
}

/// The names that a text declares outside any braces.
pub fn outermost<'a>(all: &[Token<'a>]) -> Vec<&'a str> {
    let mut depth = 0;
    let is_outermost = |i: &usize| {
        depth += i32::from(all[*i].is("{")) - i32::from(all[*i].is("}"));
        depth == 0 && ["let", "const"].contains(&before(all, *i))
    };
    (0..all.len()).filter(is_outermost).map(|i| all[i].text).collect()
}

/// The token after the value that starts at `i`, with its calls and indices.
fn past_value(all: &[Token], mut i: usize) -> usize {
    let mut depth = 0;
    while let Some(token) = all.get(i) {
        depth += i32::from(token.is("(") || token.is("[")) - i32::from(token.is(")") || token.is("]"));
        i += 1;
        if depth <= 0 && !token.is(".") && !["(", "[", "."].contains(&after(all, i - 1)) {
            break;
        }
    }
    i
}

fn sign_fault(all: &[Token], i: usize) -> Option<String> {
    let follows_value = i > 0 && all[i - 1].ends_value();
    let next = all.get(i + 1);
    Some(match all[i].text {
        "^" => "write a power with **, as in r**2".into(),
        "." if next.is_some_and(|next| next.kind == Kind::Number) && !follows_value => {
            format!("write 0.{}, with its zero", after(all, i))
        }
        "." if follows_value && given(after(all, i)).is_some_and(|arguments| !arguments.is_empty()) => return None,
        "." => "a full stop can only call a function, as in v.len(). Components are v[0], v[1], …".into(),
        // Rhai would take the minus first.
        "-" if !follows_value && after(all, past_value(all, i + 1) - 1) == "**" => {
            "write -(a**b) or (-a)**b, whichever is meant".into()
        }
        "(" if follows_value && all[i - 1].kind != Kind::Name => "write * for a product".into(),
        "#" => "a comment starts with //".into(),
        "'" => "a name cannot have a prime, and a vector needs no transpose: use dot(u, v)".into(),
        "&" | "|" => "write && for and, || for or, and abs(a) or norm(v) for a size".into(),
        ":" => "a loop is written for i in 0..Np { … }, and a condition if a < b { … }".into(),
        "−" | "·" | "×" => "type - for minus and * for a product".into(),
        sign if SIGNS.contains(&sign) => return None,
        letter if letter.chars().all(char::is_alphabetic) => {
            format!("spell {letter} in Latin letters, as in beta or mu")
        }
        sign => format!("{sign} has no meaning in a program"),
    })
}

/// Checks one phase. `lasting` are the names that `start` declares.
pub struct Lint<'a> {
    pub all: &'a [Token<'a>],
    pub phase: Phase,
    pub lasting: &'a [&'a str],
    pub parameters: &'a [&'a str],
}

impl Lint<'_> {
    /// The first token that is at fault, and why.
    pub fn fault(&self) -> Option<(usize, String)> {
        let all = self.all;
        let fault = |i: usize| match all[i].kind {
            Kind::Sign => sign_fault(all, i),
            Kind::Keyword => None,
            _ if REFUSED.contains(&all[i].text) => Some(format!(
                "a program has no “{}”. It has let, if, else, for and while, with braces, and && and || in conditions",
                all[i].text
            )),
            _ if i > 0 && all[i - 1].ends_value() => Some(format!(
                "something is missing before {}: * for a product, or ; to end the statement before",
                all[i].text
            )),
            Kind::Name => self.name_fault(i),
            Kind::Number => None,
        };
        (0..all.len()).find_map(|i| Some((i, fault(i)?))).or_else(|| statements::fault(all))
    }

    fn name_fault(&self, i: usize) -> Option<String> {
        let (all, name) = (self.all, self.all[i].text);
        let (arguments, is_called) = (given(name), after(all, i) == "(");
        let is_own = || self.lasting.contains(&name) || (0..i).any(|j| all[j].is(name) && is_declared(all, j));
        if is_declared(all, i) {
            return match self.phase {
                _ if name == "x" => Some("x is the iterate, and a new x would not move it. Leave out the let".into()),
                Phase::Start if ["f", "k", "costs", "answers"].contains(&name) => {
                    Some(format!("{name} is given anew for each sample. Choose another name"))
                }
                Phase::Predict | Phase::Correct if self.lasting.contains(&name) && before(all, i) != "for" => {
                    Some(format!("{name} lasts from start, and a new {name} would not change it. Leave out the let"))
                }
                _ => None,
            };
        }
        if is_called && arguments.is_none_or(str::is_empty) {
            return Some(match (name, namesake(name)) {
                ("ln", _) => "the natural logarithm is log".into(),
                ("gradient" | "df", _) => "the gradient is grad(f, x)".into(),
                ("f", _) => "the cost's value is value(f, x), and its gradient grad(f, x)".into(),
                _ if arguments.is_some() || is_own() || self.parameters.contains(&name) => {
                    format!("{name} is not a function. Write {name} * (…) for a product")
                }
                (_, Some(other)) => format!("there is no function {name}. Is {other} meant?"),
                _ => format!("there is no function {name}. For a product, write {name} * (…)"),
            });
        }
        let is_constant = name != "x" && !is_own() && (arguments.is_some() || self.parameters.contains(&name));
        (is_assigned(all, i) && is_constant)
            .then(|| format!("{name} is given, and cannot be changed. For a variable of your own, write let"))
    }
}
