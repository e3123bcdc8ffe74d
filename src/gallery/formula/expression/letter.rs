//! The names of a formula's parameters: a Latin or a Greek letter, with or without a subscript.

/// As LaTeX spells them. π is a constant.
#[rustfmt::skip]
const GREEK: [(&str, char); 31] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'),
    ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'),
    ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("upsilon", 'υ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'),
    ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Sigma", 'Σ'),
    ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

/// Other spellings and shapes of the same letters.
#[rustfmt::skip]
const VARIANTS: [(&str, char); 9] = [
    ("varepsilon", 'ε'), ("vartheta", 'θ'), ("varrho", 'ρ'), ("varphi", 'φ'), ("ϵ", 'ε'), ("ϑ", 'θ'), ("ϱ", 'ρ'),
    ("ϕ", 'φ'), ("µ", 'μ'),
];

const LONGEST_SUBSCRIPT: usize = 8;

#[derive(Clone, PartialEq)]
pub struct Letter {
    pub base: char,
    /// ASCII letters and digits.
    pub subscript: String,
}

impl Letter {
    /// The letter that a text starts with, and how many characters spell it.
    pub fn base(text: &[char]) -> Option<(char, usize)> {
        let spelled = GREEK.iter().chain(&VARIANTS).find(|(name, _)| starts_with(text, name));
        spelled.map(|(name, letter)| (*letter, name.chars().count())).or_else(|| {
            let first = *text.first()?;
            (first.is_ascii_alphabetic() || GREEK.iter().any(|(_, letter)| *letter == first)).then_some((first, 1))
        })
    }

    /// The subscript that a text starts with, as `1`, `₁`, `_p` or `_{max}`, and how many characters spell it.
    pub fn subscript(text: &[char]) -> (String, usize) {
        let count = |from: usize, test: &dyn Fn(char) -> bool| text[from..].iter().take_while(|c| test(**c)).count();
        let digits = |from: usize| from + count(from, &|c| digit(c).is_some());
        let end = match text {
            ['_', '{' | '(', ..] => {
                let close = 2 + count(2, &|c| c.is_ascii_alphanumeric() || c == ' ' || c == '\\');
                if matches!(text.get(close), Some('}' | ')')) { close + 1 } else { 0 }
            }
            ['_', letter, ..] if letter.is_ascii_alphabetic() => 2,
            ['_', ..] => digits(1),
            _ => digits(0),
        };
        let subscript: String =
            text[..end].iter().map(|c| digit(*c).unwrap_or(*c)).filter(char::is_ascii_alphanumeric).collect();
        if subscript.is_empty() { (subscript, 0) } else { (subscript, end) }
    }

    /// From a key of `parameters`, in any spelling.
    pub fn named(key: &str) -> Option<Self> {
        let text: Vec<char> = key.strip_prefix('\\').unwrap_or(key).chars().collect();
        let (base, length) = Self::base(&text)?;
        let (subscript, more) = match &text[length..] {
            ['_', word @ ..] if word.iter().all(char::is_ascii_alphanumeric) => (word.iter().collect(), word.len() + 1),
            rest => Self::subscript(rest),
        };
        Some(Self { base, subscript }).filter(|letter| length + more == text.len() && letter.is_free())
    }

    /// Whether it can be a parameter, which a variable, t and e cannot.
    pub fn is_free(&self) -> bool {
        self.subscript.len() <= LONGEST_SUBSCRIPT
            && !matches!((self.base, self.subscript.is_empty()), ('x'..='z', _) | ('t' | 'e', true))
    }

    fn spelling(&self) -> Option<&'static str> {
        GREEK.iter().find(|(_, letter)| *letter == self.base).map(|(name, _)| *name)
    }

    fn with_subscript(&self, base: &str) -> String {
        if self.subscript.is_empty() { base.into() } else { format!("{base}_{}", self.subscript) }
    }

    /// Its usual key, in ASCII: `a`, `omega`, `k_1`.
    pub fn key(&self) -> String {
        self.with_subscript(self.spelling().unwrap_or(&self.base.to_string()))
    }

    /// As a slider shows it.
    pub fn symbol(&self) -> String {
        self.with_subscript(&self.base.to_string())
    }

    pub fn tex(&self) -> String {
        let base = self.spelling().map_or(self.base.to_string(), |name| format!(r"\{name} "));
        if self.subscript.is_empty() { base } else { format!("{base}_{{{}}}", self.subscript) }
    }
}

/// A digit, lowered or not.
fn digit(c: char) -> Option<char> {
    match c {
        '0'..='9' => Some(c),
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        _ => None,
    }
}

pub fn starts_with(text: &[char], word: &str) -> bool {
    word.chars().enumerate().all(|(i, c)| text.get(i) == Some(&c))
}
