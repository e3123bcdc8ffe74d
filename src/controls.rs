//! How a part of a scenario offers its sliders and menus.
//!
//! The part shows each of its fields to [`Controls`], in one function. That one function serves to list
//! the controls and to change one. Sliders, their help and the axes of sweeps all come from it.

use std::cell::RefCell;

use serde::Serialize;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Spacing {
    Linear,
    Log,
    /// Logarithmic, with 0 at the low end.
    LogFromZero,
    Whole,
    WholeLog,
}

/// The values that a sweep covers by default.
#[derive(Clone, Copy)]
pub enum Coverage {
    /// The slider's, up to this at most.
    Slider(f64),
    Fixed(f64, f64),
    /// From the present value over the first, to that value times the second.
    Around(f64, f64),
}

pub struct Parameter {
    /// Its name in flags, links and embedded pages.
    pub key: &'static str,
    pub name: &'static str,
    /// Plain text, in which `_` starts a subscript. May be empty.
    pub symbol: &'static str,
    pub spacing: Spacing,
    /// Of the slider. A number box accepts whatever the scenario does.
    pub range: (f64, f64),
    pub help: &'static str,
    pub coverage: Coverage,
    /// Whether 0 is refused, because it would scale away the ratios between components.
    pub positive: bool,
    /// For one that picks among a few things: the name of each, from 0.
    pub choices: &'static [&'static str],
    /// Whether it is a free letter of a typed cost, whose name ends in its symbol.
    pub letter: bool,
}

impl Parameter {
    /// The defaults, for `..Parameter::USUAL`.
    pub const USUAL: Self = Self {
        key: "",
        name: "",
        symbol: "",
        spacing: Spacing::Linear,
        range: (0.0, 1.0),
        help: "",
        coverage: Coverage::Slider(f64::INFINITY),
        positive: false,
        choices: &[],
        letter: false,
    };

    pub fn is_whole(&self) -> bool {
        matches!(self.spacing, Spacing::Whole | Spacing::WholeLog)
    }

    /// For an axis: "Sampling time Ts".
    pub fn title(&self) -> String {
        if !self.choices.is_empty() {
            let choices: Vec<String> = (0..).zip(self.choices).map(|(i, name)| format!("{i} {name}")).collect();
            return format!("{} ({})", self.name, choices.join(", "));
        }
        let symbol = if self.letter { "" } else { self.symbol };
        format!("{} {}", self.name, symbol.replace('_', "")).trim_end().into()
    }
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

/// A parameter that a user has named. The others are statics; these are made once for each key and help, and kept.
pub fn interned(key: &str, help: &str, make: impl FnOnce(&'static str) -> Parameter) -> &'static Parameter {
    thread_local! {
        static MADE: RefCell<Vec<&'static Parameter>> = const { RefCell::new(Vec::new()) };
    }
    MADE.with_borrow_mut(|made| {
        made.iter().copied().find(|parameter| (parameter.key, parameter.help) == (key, help)).unwrap_or_else(|| {
            made.push(Box::leak(Box::new(make(key.to_owned().leak()))));
            made[made.len() - 1]
        })
    })
}

/// A parameter as it stands in one scenario.
#[derive(Clone, Copy)]
pub struct Slider {
    pub parameter: &'static Parameter,
    pub value: f64,
    pub range: (f64, f64),
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Menu {
    pub key: &'static str,
    pub name: &'static str,
    /// The key and the name of each.
    pub options: Vec<(&'static str, &'static str)>,
    pub chosen: &'static str,
}

/// A symbol in a formula on the page: its key in `\term{key}{…}`, its TeX, and what it means.
pub type Symbol = (&'static str, &'static str, &'static str);

#[derive(Clone, Copy)]
pub enum Change<'a> {
    Number(&'a Parameter, f64),
    /// The keys of a menu and of one of its options.
    Choice(&'a str, &'a str),
}

#[derive(Default)]
pub struct Controls<'a> {
    pub change: Option<Change<'a>>,
    /// Whether the scenario gives a starting point, whose length is then fixed.
    pub has_start: bool,
    pub sliders: Vec<Slider>,
    pub menus: Vec<Menu>,
}

impl Controls<'_> {
    /// Offers a slider at a value. Returns the new value if this is the one being changed.
    pub fn slider(&mut self, parameter: &'static Parameter, value: f64) -> Option<f64> {
        self.sliders.push(Slider { parameter, value, range: parameter.range });
        match self.change {
            Some(Change::Number(changed, value)) if changed == parameter => Some(value),
            _ => None,
        }
    }

    pub fn real(&mut self, parameter: &'static Parameter, field: &mut f64) {
        *field = self.slider(parameter, *field).unwrap_or(*field);
    }

    pub fn whole(&mut self, parameter: &'static Parameter, field: &mut usize) {
        *field = self.slider(parameter, *field as f64).map_or(*field, |value| value as usize);
    }

    /// For a field that stands for `default` while it is absent.
    pub fn optional(&mut self, parameter: &'static Parameter, field: &mut Option<f64>, default: f64) {
        *field = self.slider(parameter, field.unwrap_or(default)).or(*field);
    }

    /// For the largest of some values in size. The others keep their ratio to it.
    pub fn largest(&mut self, parameter: &'static Parameter, values: &mut [f64]) {
        let size = values.iter().fold(0.0, |size, v| v.abs().max(size));
        if let Some(value) = self.slider(parameter, size) {
            values.iter_mut().for_each(|v| *v = if size > 0.0 { *v / size * value } else { value });
        }
    }

    /// Ends the slider last offered at `most`, if that is within its range.
    pub fn up_to(&mut self, most: f64) {
        if let Some(slider) = self.sliders.last_mut() {
            slider.range.1 = slider.range.1.min(most);
        }
    }

    /// Gives the slider last offered another range.
    pub fn over(&mut self, range: (f64, f64)) {
        self.sliders.last_mut().into_iter().for_each(|slider| slider.range = range);
    }

    /// Offers a menu. Each option is a value, its key and its name.
    pub fn menu<T: Copy + PartialEq>(
        &mut self,
        (key, name): (&'static str, &'static str),
        options: &[(T, &'static str, &'static str)],
        field: &mut T,
    ) {
        let chosen = options.iter().find(|(value, ..)| value == field).map_or("", |(_, key, _)| key);
        self.menus.push(Menu {
            key,
            name,
            chosen,
            options: options.iter().map(|(_, key, name)| (*key, *name)).collect(),
        });
        if let Some(Change::Choice(menu, wanted)) = self.change
            && let Some((value, ..)) = options.iter().find(|(_, option, _)| menu == key && *option == wanted)
        {
            *field = *value;
        }
    }
}
