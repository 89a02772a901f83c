//! Scenarios, properties and matrices.

use super::expr::{Scope, describe};
use super::{Resolver, check_label, prose};
use crate::error::Result;
use crate::*;

const CLAIM: Scope = Scope::model("a property");
const ONLY: Scope = Scope::inputs("`only`");

/// The key that makes each form of claim, and the other keys that go with it.
const FORMS: [(&str, &[&str]); 5] = [
    ("always", &["when"]),
    ("within", &["when", "then", "unless"]),
    ("not_before", &["when", "then", "unless"]),
    ("reachable", &[]),
    ("rest", &[]),
];

impl Resolver<'_> {
    pub(super) fn scenarios(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("assume") {
            check_label(name, item)?;
            let condition = self.condition(item.require("is")?, Scope::inputs("`assume`"))?;
            self.spec.assumptions.push(Assumption { name: name.to_owned(), condition });
        }
        for (name, item) in self.body.entries_of("scenarios") {
            check_label(name, item)?;
            let settings = item.entries_of("set").map(|(name, value)| {
                self.spec.bound(name).map_err(|error| value.place_at_key(error))?;
                value.read(|value| self.spec.setting(name, value))
            });
            let settings = settings.collect::<Result<Vec<_>>>()?;
            if let Some(set) = item.get("set") {
                self.spec.changed_by(&settings).map_err(|error| set.place_at_key(error))?;
            }
            let (inputs, only) = (self.input_values(item)?, self.optional_condition(item, "only", ONLY)?);
            let (name, about, location) = (name.to_owned(), prose(item, "about")?, item.location());
            self.spec.families.push(Family { name, about, inputs, only, settings, location });
        }
        if self.spec.families.is_empty() {
            self.spec.families.push(Family {
                name: "all".to_owned(),
                about: "every value of every input".to_owned(),
                inputs: self.all_input_values(),
                only: None,
                settings: Vec::new(),
                location: self.body.mark.location(),
            });
        }
        Ok(())
    }

    pub(super) fn properties(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("properties") {
            let property = self.keep("properties", name, self.property(name, item))?;
            self.spec.properties.extend(property);
        }
        for (name, item) in self.body.entries_of("matrices") {
            let matrix = self.keep("matrices", name, self.matrix(name, item))?;
            self.spec.matrices.extend(matrix);
        }
        Ok(())
    }

    fn property(&self, name: &str, item: &Node) -> Result<Property> {
        check_label(name, item)?;
        let expect_violated = match item.get("expect") {
            Some(expect) if expect.text()? == "violated" => {
                Some(item.text_of("reason")?.ok_or_else(|| expect.error("`expect: violated` needs a `reason`"))?)
            }
            _ => None,
        };
        let shortfall = item.get("shortfall").map(|node| match self.any_value(node, node.text()?, CLAIM)? {
            value @ Written { ty: Type::Quantity(_), .. } => Ok(value),
            value => Err(node.error(format!("`shortfall` needs a quantity, not {}", describe(value.ty)))),
        });
        let every = self.spec.families.len();
        Ok(Property {
            id: name.to_owned(),
            says: item.text_of("says")?.unwrap_or(prose(item, "about")?),
            claim: self.claim(item)?,
            families: selection(item, "scenarios", (0..every).map(FamilyId), |name| self.spec.find_family(name))?,
            only: self.optional_condition(item, "only", ONLY)?,
            settled: item.flag("settled")?,
            guard: item.flag("guard")?,
            expect_violated,
            shortfall: shortfall.transpose()?,
            provenance: item.provenance()?,
            location: item.location(),
        })
    }

    fn claim(&self, item: &Node) -> Result<Claim> {
        let Some((form, companions)) = FORMS.into_iter().find(|(key, _)| item.get(key).is_some()) else {
            let help = "give it `always`, `reachable`, `rest`, or `when` and `then` with `within` or `not_before`";
            return Err(item.key_error("the property claims nothing").with_help(help));
        };
        let of_a_claim = |key: &str| FORMS.iter().any(|(form, others)| *form == key || others.contains(&key));
        let stray = |key: &str| of_a_claim(key) && key != form && !companions.contains(&key);
        if let Some((key, node)) = item.entries().find(|(key, _)| stray(key)) {
            return Err(node.key_error(format!("`{key}` cannot stand beside `{form}`")));
        }
        let required = |key| self.condition(item.require(key)?, CLAIM);
        let optional = |key| self.optional_condition(item, key, CLAIM);
        let time = |what| self.typed(item.require(form)?, Type::Quantity(Dimension::Time), Scope::inputs(what));
        Ok(match form {
            "always" => Claim::Invariant { when: optional("when")?, always: required(form)? },
            "reachable" => Claim::Reachable(required(form)?),
            "rest" => Claim::Progress { rest: required(form)? },
            _ => {
                let (when, then, unless) = (required("when")?, required("then")?, optional("unless")?);
                match form {
                    "within" => Claim::Deadline { when, then, unless, within: time("`within`")? },
                    _ => Claim::Delay { when, then, unless, after: time("`not_before`")? },
                }
            }
        })
    }

    fn matrix(&self, name: &str, item: &Node) -> Result<Matrix> {
        check_label(name, item)?;
        let family = match item.get("scenario") {
            None if self.spec.families.len() == 1 => FamilyId(0),
            _ => item.require("scenario")?.read(|name| self.spec.find_family(name))?,
        };
        let inputs = |key| item.items_of(key).iter().map(|node| node.read(|name| self.input_named(name))).collect();
        let [rows, columns]: [Result<_>; 2] = ["rows", "columns"].map(inputs);
        let (show, scope) = (item.require("show")?, Scope::model("a matrix"));
        Ok(Matrix {
            name: name.to_owned(),
            about: prose(item, "about")?,
            family,
            only: self.optional_condition(item, "only", ONLY)?,
            rows: rows?,
            columns: columns?,
            when: self.condition(item.require("when")?, scope)?,
            show: self.any_value(show, show.text()?, scope)?,
            location: item.location(),
        })
    }
}

/// The items that `key` names, each once; `all` if it is left out.
pub(super) fn selection<T: PartialEq>(
    item: &Node,
    key: &str,
    all: impl Iterator<Item = T>,
    find: impl Fn(&str) -> Result<T>,
) -> Result<Vec<T>> {
    let Some(list) = item.get(key) else { return Ok(all.collect()) };
    let mut selected = Vec::new();
    for node in list.items() {
        let found = node.read(&find)?;
        if selected.contains(&found) {
            return Err(node.error(format!("`{}` is listed twice", node.text()?)));
        }
        selected.push(found);
    }
    match selected.is_empty() {
        true => Err(list.key_error(format!("`{key}` is empty")).with_help("name one, or leave the key out for all")),
        false => Ok(selected),
    }
}
