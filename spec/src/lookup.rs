//! Finds items by name, and reads and shows values.

use std::fmt;

use crate::error::Result;
use crate::quantity::parse_bool;
use crate::*;

/// Declares `x_named`, and `find_x`, whose error names the near miss.
macro_rules! by_name {
    ($named:ident, $find:ident, $id:ident, $list:ident . $field:ident, $noun:literal) => {
        pub fn $named(&self, name: &str) -> Option<$id> {
            self.$list.iter().position(|item| item.$field == name).map($id)
        }

        pub fn $find(&self, name: &str) -> Result<$id> {
            self.$named(name).ok_or_else(|| SpecError::unknown($noun, name, self.$list.iter().map(|item| &item.$field)))
        }
    };
}

impl Spec {
    by_name!(parameter_named, find_parameter, ParameterId, parameters.name, "parameter");
    by_name!(formula_named, find_formula, FormulaId, formulas.name, "formula");
    by_name!(variable_named, find_variable, VariableId, variables.name, "variable");
    by_name!(timer_named, find_timer, TimerId, timers.name, "timer");
    by_name!(diagram_named, find_diagram, DiagramId, diagrams.name, "diagram");
    by_name!(property_named, find_property, PropertyId, properties.id, "property");
    by_name!(family_named, find_family, FamilyId, families.name, "scenario");
    by_name!(event_named, find_event, EventId, events.name, "event");
    by_name!(register_named, find_register, RegisterId, registers.name, "register");
    by_name!(view_named, find_view, ViewId, views.name, "view");

    pub fn definition_named(&self, name: &str) -> Option<&Definition> {
        self.definitions.iter().find(|definition| definition.name == name)
    }

    /// Without regard to case.
    pub fn symbol_named(&self, word: &str) -> Option<SymbolId> {
        self.symbols.iter().position(|symbol| symbol.eq_ignore_ascii_case(word)).map(SymbolId)
    }

    /// The inputs among [`Spec::variables`].
    pub fn inputs(&self) -> impl Iterator<Item = VariableId> {
        (0..self.variables.len()).map(VariableId).filter(|&id| self[id].input.is_some())
    }

    /// A section as written, with overlays applied and `each` expanded.
    pub fn section(&self, name: &str) -> Option<&Node> {
        self.tree.as_ref()?.get(name)
    }

    /// The line at a location, with the word there marked.
    pub fn excerpt(&self, location: &Location) -> Option<Excerpt> {
        let text = self.files.iter().find(|file| file.name == location.file)?.line(location.line).to_owned();
        let rest = text.chars().skip(location.column.saturating_sub(1) as usize);
        let width = rest.take_while(|c| c.is_alphanumeric() || "_-$".contains(*c)).count().max(1);
        Some(Excerpt { text, line: location.line, column: location.column, width })
    }

    /// `88 ms`, `25.5 W`, `TRUE`, or a word.
    pub fn show(&self, ty: Type, value: i64) -> String {
        match ty {
            Type::Bool => if value == 0 { "FALSE" } else { "TRUE" }.to_owned(),
            Type::Symbol => self.symbols.get(value as usize).cloned().unwrap_or_else(|| format!("#{value}")),
            Type::Quantity(dimension) => dimension.show(value),
        }
    }

    /// Reads what [`Spec::show`] writes. A Boolean may also be `yes` or `no`.
    pub fn parse_value(&self, ty: Type, text: &str) -> Result<i64> {
        let text = text.trim();
        match ty {
            Type::Bool => parse_bool(text).map(i64::from),
            Type::Symbol => match self.symbol_named(text) {
                Some(symbol) => Ok(symbol.0 as i64),
                None => Err(SpecError::unknown("word", text, &self.symbols)),
            },
            Type::Quantity(dimension) => dimension.parse(text),
        }
    }

    /// As [`Spec::parse_value`], for the item `name`, which takes only `values` (any, if there are none).
    pub fn parse_among(&self, name: &str, ty: Type, values: &[i64], text: &str) -> Result<i64> {
        match self.parse_value(ty, text) {
            Ok(value) if values.is_empty() || values.contains(&value) => Ok(value),
            Err(error) if ty != Type::Symbol => Err(error),
            _ => Err(self.not_among(name, ty, values, text)),
        }
    }

    pub(crate) fn not_among(&self, name: &str, ty: Type, values: &[i64], text: &str) -> SpecError {
        let error = SpecError::new(format!("`{text}` is not among the values of `{name}`"));
        let shown = values.iter().map(|&value| self.show(ty, value));
        match ty {
            Type::Symbol => error.suggesting(text, shown),
            _ if values.len() > 24 => error,
            _ => error.with_help(format!("expected {}", crate::error::one_of(shown))),
        }
    }

    /// As [`Expr::walk`], and through the conditions of the cases of each parameter that it reads.
    pub fn walk<'a>(&'a self, expr: &'a Expr, visit: &mut dyn FnMut(&'a Expr)) {
        expr.walk(&mut |part| {
            visit(part);
            if let Expr::Parameter { id, .. } = part {
                self[*id].cases().iter().for_each(|case| self.walk(&case.when.expr, visit));
            }
        });
    }

    pub fn reads(&self, expr: &Expr) -> Reads {
        let mut reads = Reads::default();
        self.walk(expr, &mut |part| match part {
            Expr::Variable(id) if self[*id].input.is_some() => reads.inputs = true,
            Expr::Variable(_) | Expr::TimerDone(_) | Expr::InState(..) => reads.diagrams = true,
            Expr::Logged(_) | Expr::Known(_) => reads.log = true,
            _ => {}
        });
        reads
    }
}

/// What an expression depends on, beyond parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reads {
    pub inputs: bool,
    /// Variables, timers or states.
    pub diagrams: bool,
    pub log: bool,
}

impl Parameter {
    /// None for a table.
    pub fn cases(&self) -> &[Case] {
        if let Figure::Range { cases, .. } = &self.figure { cases } else { &[] }
    }
}

impl Diagram {
    pub fn state_named(&self, name: &str) -> Option<usize> {
        self.states.iter().position(|state| state.name == name)
    }

    pub fn find_state(&self, name: &str) -> Result<usize> {
        let unknown = || SpecError::unknown("state", name, self.states.iter().map(|state| &state.name));
        self.state_named(name).ok_or_else(unknown)
    }
}

impl EventKind {
    pub fn field_named(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }

    pub fn find_field(&self, name: &str) -> Result<usize> {
        self.field_named(name).ok_or_else(|| {
            let error = SpecError::new(format!("the event `{}` has no field `{name}`", self.name));
            error.suggesting(name, self.fields.iter().map(|field| &field.name))
        })
    }
}

impl Side {
    /// As a spec spells it. It displays as in prose: `PSE`, `PD`, `link`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pse => "pse",
            Self::Pd => "pd",
            Self::Link => "link",
        }
    }

    /// The other end of the cable.
    pub fn opposite(self) -> Option<Side> {
        match self {
            Self::Pse => Some(Self::Pd),
            Self::Pd => Some(Self::Pse),
            Self::Link => None,
        }
    }
}

impl Confidence {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sourced => "sourced",
            Self::Computed => "computed",
            Self::Reconstructed => "reconstructed",
            Self::Assumed => "assumed",
            Self::Unconfirmed => "unconfirmed",
        }
    }
}

impl End {
    pub fn name(self) -> &'static str {
        match self {
            Self::Min => "min",
            Self::Max => "max",
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pse => "PSE",
            Self::Pd => "PD",
            Self::Link => "link",
        })
    }
}

impl fmt::Display for Confidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl serde::Serialize for Location {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut fields = serializer.serialize_struct("Location", 3)?;
        fields.serialize_field("file", &*self.file)?;
        fields.serialize_field("line", &self.line)?;
        fields.serialize_field("column", &self.column)?;
        fields.end()
    }
}
