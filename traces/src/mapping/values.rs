//! Makes an event's name and fields of what a rule has captured.

use rustc_hash::FxHashSet;

use super::rule::Rule;
use super::template::{Captured, Template, field_value, pairs};
use crate::base::error::Problem;
use crate::base::fields::{event_name, fold_case};
use crate::base::record::{Fields, Name, NoteKind, Value};
use crate::base::sink::Sink;
use crate::base::value::Numbers;
use crate::base::vocabulary::Vocabulary;

/// How many different unknown words get a warning, and how many characters of each it quotes.
const MOST_UNKNOWN: usize = 100;
const QUOTED_CHARS: usize = 80;

/// A rule's match.
pub(super) struct Hit<'a> {
    pub captured: Captured<'a>,
    /// Where in the line the match starts; a timestamp is looked for before it.
    pub start: usize,
    /// The capture that reaches the end of a line that has no line end.
    pub tail: Option<&'a str>,
}

pub(super) struct Values {
    numbers: Numbers,
    vocabulary: Vocabulary,
    /// The fields that mark an event with a word that its table lacks. With `None`, such a word is an error.
    on_unknown: Option<Fields>,
    warned_of: FxHashSet<String>,
}

impl Values {
    pub fn new(vocabulary: Vocabulary, on_unknown: Option<Fields>) -> Self {
        Self { numbers: Numbers::default(), vocabulary, on_unknown, warned_of: FxHashSet::default() }
    }

    /// The name and the fields of the rule's event, if it has one; `None` if a cut-off line leaves them in doubt.
    pub fn of(
        &mut self,
        rule: &Rule,
        hit: &Hit<'_>,
        (port, line): (&str, u64),
        sink: &mut Sink,
    ) -> Result<Option<(Option<Name>, Fields)>, Problem> {
        let tail = hit.tail.and_then(|name| Some((name, (hit.captured)(name)?)));
        let in_doubt = |template: &Template, doubtful: &dyn Fn() -> bool| {
            tail.is_some_and(|(name, text)| template.may_be_cut(name, text, doubtful))
        };
        let (mut unknown, tolerant) = (Vec::new(), self.on_unknown.is_some());
        let mut fill = |template: &Template| template.fill_noting(hit.captured, tolerant.then_some(&mut unknown));
        let mut cut = in_doubt(&rule.port, &|| sink.order.may_be_cut(port)) || in_doubt(&rule.time, &|| true);
        let mut kind = None;
        if let Some(event) = &rule.event {
            kind = fill(event)?.map(|name| event_name(&name)).transpose()?;
            cut |= in_doubt(event, &|| kind.as_deref().is_some_and(|kind| self.vocabulary.event_may_be_cut(kind)));
        }
        // A field that is `None` is to be left out, whatever `fields` says.
        let mut given: Vec<(Name, Option<Value>)> = Vec::new();
        for template in &rule.with {
            cut |= in_doubt(template, &|| true);
            for (key, value) in pairs(&fill(template)?.unwrap_or_default(), &mut self.numbers)? {
                match given.iter_mut().find(|(known, _)| *known == key) {
                    Some((_, old)) => *old = value,
                    None => given.push((key, value)),
                }
            }
        }
        for (key, template) in &rule.fields {
            if given.iter().any(|(known, _)| known == key) {
                continue;
            }
            let Some(text) = fill(template)? else { continue };
            let value = fold_case(key, field_value(&text, &mut self.numbers)?);
            cut |= in_doubt(template, &|| {
                self.vocabulary.value_may_be_cut(kind.as_deref().unwrap_or_default(), key, &value)
            });
            given.push((key.clone(), Some(value)));
        }
        if cut {
            return Ok(None);
        }
        let mut fields: Fields = given.into_iter().filter_map(|(key, value)| Some((key, value?))).collect();
        for (key, value) in self.on_unknown.iter().flatten().filter(|_| !unknown.is_empty()) {
            if fields.iter().all(|(known, _)| known != key) {
                fields.push((key.clone(), value.clone()));
            }
        }
        for word in unknown.iter().map(|word| word.chars().take(QUOTED_CHARS).collect::<String>()) {
            if self.warned_of.len() < MOST_UNKNOWN && self.warned_of.insert(word.clone()) {
                sink.note(
                    NoteKind::Warning,
                    format!("port {port}: the mapping does not know what `{word}` means"),
                    line,
                );
            }
        }
        Ok(Some((kind, fields)))
    }
}
