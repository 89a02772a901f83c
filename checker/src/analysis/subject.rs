//! A spec together with the figures that the user has changed.

use std::sync::Arc;

use poecheck_spec::{FamilyId, Setting, Spec};

use crate::analysis::error::Error;

/// The edition used when none is named.
pub(crate) const DEFAULT_SPEC: &str = "802.3cv";

/// What an analysis is run on. The settings are kept apart, because they also override those of each family.
#[derive(Clone, Debug)]
pub(crate) struct Subject {
    /// The name or path by which the user gave the spec.
    pub source: String,
    /// The spec with the user's settings applied.
    pub spec: Arc<Spec>,
    pub settings: Vec<Setting>,
    as_written: Arc<Spec>,
}

impl Subject {
    /// Loads a built-in spec or a path, with settings written as `NAME.min=VALUE`.
    pub fn load(source: &str, settings: &[String]) -> Result<Self, Error> {
        let subject = Self::new(source, poecheck_spec::load(source)?);
        let settings = settings.iter().map(|text| match text.split_once('=') {
            Some((name, value)) => {
                subject.spec.setting(name, value.trim()).map_err(|error| format!("in `--set {text}`: {error}"))
            }
            None => Err(format!("`--set {text}` should read NAME=VALUE, as in T_LCE.max=110ms")),
        });
        subject.with(&settings.collect::<Result<Vec<_>, _>>().map_err(Error::Usage)?)
    }

    pub fn new(source: &str, spec: Spec) -> Self {
        let spec = Arc::new(spec);
        Self { source: source.to_owned(), as_written: Arc::clone(&spec), spec, settings: Vec::new() }
    }

    /// The spec without the user's settings.
    pub fn as_written(&self) -> &Spec {
        &self.as_written
    }

    /// The same with further settings, which win over the earlier ones.
    pub fn with(&self, settings: &[Setting]) -> Result<Self, Error> {
        let mut subject = self.clone();
        if !settings.is_empty() {
            subject.settings.extend(settings);
            Arc::make_mut(&mut subject.spec).apply(settings)?;
        }
        Ok(subject)
    }

    /// The spec with the figures in force in a family: its own `set`, and over that the user's.
    pub fn in_family(&self, id: FamilyId) -> Result<Arc<Spec>, Error> {
        let family = &self.spec[id];
        if family.settings.is_empty() {
            return Ok(Arc::clone(&self.spec));
        }
        let mut spec = Spec::clone(&self.as_written);
        spec.apply(&[&family.settings[..], &self.settings].concat()).map_err(|error| {
            let own: Vec<String> = family.settings.iter().map(|setting| self.show(setting)).collect();
            let (name, own, place) =
                (&family.name, own.join(", "), crate::analysis::place::Place::from(&family.location));
            Error::Usage(format!("{error}\n  in the scenarios `{name}`, which set {own}\n  --> {place}"))
        })?;
        Ok(Arc::new(spec))
    }

    /// A setting as `--set` takes it.
    pub fn show(&self, setting: &Setting) -> String {
        let value = self.spec[setting.bound.parameter].dimension.show(setting.value);
        format!("{}={}", self.spec.bound_name(setting.bound), value.replace(' ', ""))
    }
}
