//! Views, observations, their rules, and averages.

use super::expr::{Scope, Target, unfolded};
use super::properties::selection;
use super::{Resolver, check_label, prose};
use crate::error::Result;
use crate::syntax::{Statement, statement};
use crate::*;

impl Resolver<'_> {
    pub(super) fn views(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("views") {
            check_label(name, item)?;
            let mentions = |nodes: &[Node]| nodes.iter().map(|node| self.mention(node)).collect::<Result<Vec<_>>>();
            let logged = item.entries_of("logged").map(|(name, list)| match self.input_named(name) {
                Ok(id) if self.spec[id].ty == Type::Bool || item.entries_of("for").any(|(key, _)| key == name) => {
                    Ok((id, mentions(list.items())?))
                }
                Ok(_) => Err(list.key_error(format!("`{name}` is neither Boolean nor listed under `for`"))),
                Err(error) => Err(list.place_at_key(error)),
            });
            let view = View {
                name: name.to_owned(),
                about: prose(item, "about")?,
                inputs: self.input_values(item)?,
                logged: logged.collect::<Result<_>>()?,
                mid_flight: self.optional_condition(item, "mid_flight", Scope::model("`mid_flight`"))?,
                needs: mentions(item.items_of("needs"))?,
                unless: mentions(item.items_of("unless"))?,
                reactions: item
                    .text_of("reactions")?
                    .map(|word| if word == "atomic" { Reactions::Atomic } else { Reactions::Interruptible }),
                same_step: item.get("same_step").map_or(Ok(View::DEFAULT_SAME_STEP), same_step)?,
                location: item.location(),
            };
            self.spec.views.push(view);
        }
        if self.spec.views.is_empty() {
            self.spec.views.push(View {
                name: "all".to_owned(),
                about: "the whole model".to_owned(),
                inputs: self.all_input_values(),
                logged: Vec::new(),
                mid_flight: None,
                needs: Vec::new(),
                unless: Vec::new(),
                reactions: Some(Reactions::Interruptible),
                same_step: View::DEFAULT_SAME_STEP,
                location: self.body.mark.location(),
            });
        }
        Ok(())
    }

    pub(super) fn observations(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("observations") {
            let observation = self.keep("observations", name, self.observation(name, item))?;
            self.spec.observations.extend(observation);
        }
        Ok(())
    }

    fn event_of(&self, item: &Node, key: &str) -> Result<EventId> {
        item.require(key)?.read(|name| self.spec.find_event(name))
    }

    fn observation(&self, name: &str, item: &Node) -> Result<Observation> {
        check_label(name, item)?;
        let event = match item.get("event") {
            Some(_) => self.event_of(item, "event")?,
            None => self.spec.find_event(name).map_err(|error| item.place_at_key(error))?,
        };
        let side = item.side(Side::Link)?;
        let from = self.optional_condition(item, "from", Scope::model("`from`"))?;
        let trigger = match self.optional_condition(item, "becomes", Scope::model("`becomes`"))? {
            None if from.is_some() => return Err(item.require("from")?.key_error("`from` needs `becomes`")),
            becomes => becomes.map(|becomes| Trigger { becomes, from }),
        };
        let field = |name, node: &Node| {
            let index = self.spec[event].find_field(name).map_err(|error| node.place_at_key(error))?;
            let Field { name, ty, values } = &self.spec[event].fields[index];
            Ok((index, Target { name, ty: *ty, values }))
        };
        let is = item.entries_of("is").map(|(name, node)| {
            let (index, field) = field(name, node)?;
            Ok((index, node.read(|text| self.spec.parse_among(name, field.ty, field.values, text))?))
        });
        let shows = item.entries_of("shows").map(|(name, node)| {
            let (index, field) = field(name, node)?;
            Ok((index, self.value_for(node, node.text()?, field, Scope::model("`shows`"))?))
        });
        let with = item.items_of("with").iter().map(|node| node.read(|name| self.spec[event].find_field(name)));
        let views = (0..self.spec.views.len()).map(ViewId);
        Ok(Observation {
            name: name.to_owned(),
            event,
            views: selection(item, "views", views, |name| self.spec.find_view(name))?,
            side,
            trigger,
            is: is.collect::<Result<_>>()?,
            with: with.collect::<Result<_>>()?,
            during: self.optional_condition(item, "while", Scope::model("`while`"))?,
            afresh: item.flag("afresh")?,
            optional: item.flag("optional")?,
            rule: item.text_of("rule")?.unwrap_or_else(|| "sequence".to_owned()),
            shows: shows.collect::<Result<_>>()?,
            shown_when: self.optional_condition(item, "shown_when", Scope::model("`shown_when`"))?,
            rules: item.items_of("rules").iter().map(|rule| self.rule(rule, event, side)).collect::<Result<_>>()?,
            remember: item.items_of("remember").iter().map(|node| self.remember(node, event)).collect::<Result<_>>()?,
            location: item.location(),
        })
    }

    fn rule(&self, item: &Node, event: EventId, side: Side) -> Result<Rule> {
        let scope = Scope::model("a rule").and_log(Some(event));
        let list = item.require("rule")?;
        let names = list.items().iter().map(|node| {
            check_label(node.text()?, node)?;
            Ok(node.text()?.to_owned())
        });
        let names = names.collect::<Result<Vec<_>>>()?;
        if names.is_empty() {
            return Err(list.key_error("the rule has no name"));
        }
        let require = self.condition(item.require("require")?, scope)?;
        let message = match item.get("message") {
            Some(node) => self.message(node, scope)?,
            None => vec![Piece::Text(format!("`{}` does not hold", require.text))],
        };
        let warns = item.text_of("severity")?.is_some_and(|severity| severity == "warning");
        let rank = item.get("rank").map(|node| match node.text()?.parse() {
            Ok(rank @ 1..) if warns => Ok(rank),
            Ok(1..) => Err(node.key_error("`rank` needs `severity: warning`")),
            _ => Err(node.error("a rank is a whole number from 1 to 255")),
        });
        let doubts = item.items_of("doubts").iter().map(|node| node.read(|name| self.input_named(name)));
        Ok(Rule {
            names,
            rank: rank.transpose()?,
            doubts: doubts.collect::<Result<_>>()?,
            side: item.side(side)?,
            severity: if warns { Severity::Warning } else { Severity::Violation },
            when: self.optional_condition(item, "when", scope)?,
            require,
            message,
            provenance: item.provenance()?,
            location: item.location(),
        })
    }

    /// Text with `{expressions}`; `{{` is a plain brace.
    fn message(&self, node: &Node, scope: Scope) -> Result<Vec<Piece>> {
        let mut pieces = Vec::new();
        let plain = |text: &str| Piece::Text(text.replace('\n', " ").replace("}}", "}"));
        let mut rest = node.text()?;
        while let Some(open) = rest.find('{') {
            let (before, inside) = (&rest[..open], &rest[open + 1..]);
            pieces.extend((!before.is_empty()).then(|| plain(before)));
            if let Some(after) = inside.strip_prefix('{') {
                pieces.push(plain("{"));
                rest = after;
                continue;
            }
            let mut depth = 1;
            let close = inside.find(|c| {
                depth += i32::from(c == '{') - i32::from(c == '}');
                depth == 0
            });
            let unclosed = || SpecError::new("this `{` is not closed").with_help("write `{{` for a plain one");
            let close = close.ok_or_else(|| node.place_at(unclosed(), &rest[open..=open]))?;
            pieces.push(Piece::Value(self.any_value(node, &inside[..close], scope)?));
            rest = &inside[close + 1..];
        }
        pieces.extend((!rest.is_empty()).then(|| plain(rest)));
        Ok(pieces)
    }

    fn remember(&self, node: &Node, event: EventId) -> Result<Remember> {
        let (name, value) = match statement(node.text()?) {
            Some(Statement::Assign(name, value)) => (name, Some(value)),
            Some(Statement::Command("forget", name)) => (name, None),
            _ => {
                let error = node.error(format!("`{}` remembers nothing", unfolded(node.text()?)));
                return Err(error.with_help("write `NAME <= value` or `forget NAME`"));
            }
        };
        let register = self.spec.find_register(name).map_err(|error| node.place_at(error, name))?;
        let target = Target { name, ty: self.spec[register].ty, values: &self.register_values[register.0] };
        let scope = Scope::parameters("`remember`").and_log(Some(event));
        Ok(Remember { register, value: value.map(|value| self.value_for(node, value, target, scope)).transpose()? })
    }

    pub(super) fn averages(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("averages") {
            let (of, width) = (item.require("of")?, item.require("width")?);
            let (event, field) = self.event_field(of)?;
            let Type::Quantity(dimension) = self.spec[event].fields[field].ty else {
                return Err(of.error("only a quantity can be averaged"));
            };
            let widths = width.read(|name| self.spec.find_parameter(name))?;
            let closed =
                |figure: &Figure| matches!(figure, Figure::Range { main: Range { min: Some(1..), max: Some(_) }, .. });
            if self.spec[widths].dimension != Dimension::Time || !closed(&self.spec[widths].figure) {
                return Err(width.error("`width` needs a time with a min above 0 and a max"));
            }
            let average = Average {
                name: name.to_owned(),
                about: prose(item, "about")?,
                of: (event, field),
                dimension,
                only: self.optional_condition(item, "only", Scope::parameters("`only`").and_log(Some(event)))?,
                width: widths,
                opens: self.event_of(item, "opens")?,
                closes: self.event_of(item, "closes")?,
                otherwise: item.get("otherwise").map(|window| self.implied_window(window)).transpose()?,
                low: self.spec.find_register(&format!("{name}_low"))?,
                high: self.spec.find_register(&format!("{name}_high"))?,
                location: item.location(),
            };
            self.spec.averages.push(average);
        }
        Ok(())
    }

    fn implied_window(&self, item: &Node) -> Result<ImpliedWindow> {
        let after = self.event_of(item, "after")?;
        let scope = Scope::parameters("`otherwise`");
        let time = |key| self.typed(item.require(key)?, Type::Quantity(Dimension::Time), scope);
        let when = self.optional_condition(item, "when", scope.and_log(Some(after)))?;
        Ok(ImpliedWindow { after, opens: time("opens")?, closes: time("closes")?, when })
    }
}

fn same_step(node: &Node) -> Result<i64> {
    const HOUR: i64 = 3_600_000_000;
    match node.quantity(Dimension::Time)? {
        time @ 0..=HOUR => Ok(time),
        _ => Err(node.error("`same_step` is a time from 0 s to one hour")),
    }
}
