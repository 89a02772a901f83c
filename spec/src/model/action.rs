//! The actions of a state or an arc.
//!
//! They form one flat list. `IF`, `ELSE` and `END` are entries of it, and a function's body stands where it is called,
//! so whatever asks only which variables and timers a diagram uses can pass over the structure.

use std::ops::Range;

use super::{Expr, Location, TimerId, VariableId};

/// One line of a state's box.
#[derive(Clone, Debug)]
pub struct Action {
    pub effect: Effect,
    /// As typed. Empty for an entry that is implied, such as the `END` that `ELSE IF` saves.
    pub text: String,
    pub location: Location,
}

/// What an action does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// One value, or with `any(…)` a choice of several.
    Assign(VariableId, Vec<Expr>),
    Start(TimerId),
    Stop(TimerId),
    /// What follows, up to its `Else` or `End`, runs only if the condition holds at this point.
    If(Expr),
    Else,
    End,
    /// What follows, up to its `Return`, is the body of the function that the text names.
    Call,
    Return,
}

impl Effect {
    /// The values that it assigns, or the condition that it tests.
    pub fn reads(&self) -> &[Expr] {
        match self {
            Self::Assign(_, choices) => choices,
            Self::If(condition) => std::slice::from_ref(condition),
            _ => &[],
        }
    }
}

impl Action {
    /// The entries that the one at `index` stands for: a whole `IF`, a call with its body, or else itself.
    pub fn extent(actions: &[Self], index: usize) -> Range<usize> {
        let mut open = 0;
        let closes = |action: &Self| {
            match action.effect {
                Effect::If(_) | Effect::Call => open += 1,
                Effect::End | Effect::Return => open -= 1,
                _ => {}
            }
            open <= 0
        };
        index..actions[index..].iter().position(closes).map_or(actions.len(), |last| index + last + 1)
    }

    /// The lines as typed, without the bodies of functions, each with the number of `IF`s that it is inside.
    pub fn typed(actions: &[Self]) -> Vec<(usize, &Self)> {
        let (mut lines, mut depth, mut index) = (Vec::new(), 0, 0);
        while let Some(action) = actions.get(index) {
            let written = !action.text.is_empty();
            match action.effect {
                Effect::Else => depth -= 1,
                Effect::End if written => depth -= 1,
                _ => {}
            }
            if written {
                lines.push((depth, action));
                depth += usize::from(matches!(action.effect, Effect::If(_) | Effect::Else));
            }
            index = if action.effect == Effect::Call { Self::extent(actions, index).end } else { index + 1 };
        }
        lines
    }

    /// All of them on one line, with each function's body in braces after its name.
    pub fn one_line(actions: &[Self]) -> String {
        let (mut line, mut after_statement) = (String::new(), false);
        for action in actions {
            let (text, is_statement) = match action.effect {
                Effect::Call => (format!("{} {{", action.text), true),
                Effect::Return => ("}".to_owned(), false),
                Effect::Else | Effect::End => (action.text.clone(), false),
                _ => (action.text.clone(), true),
            };
            if !line.is_empty() && !text.is_empty() {
                line += if after_statement && is_statement { "; " } else { " " };
            }
            line += &text;
            after_statement = !matches!(action.effect, Effect::If(_) | Effect::Else | Effect::Call);
        }
        line
    }
}
