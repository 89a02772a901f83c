//! `poecheck diagram`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::common::{DEFAULT_SPEC, SetArguments};
use super::output;
use crate::analysis::error::{Error, find};
use crate::analysis::outcome::Outcome;
use crate::analysis::replay::{Conformance, Request, SpecChoice, inputs_of, replay_each};
use crate::analysis::review::Proposal;
use crate::analysis::subject::Subject;
use crate::analysis::words::counted;
use crate::report::picture::{self, Drawing, Mark};
use crate::report::table;

const EXAMPLES: &str = "\
Examples:
  poecheck diagram
  poecheck diagram pse > pse.svg
  poecheck diagram pse --sheet 2 > pse-2.svg
  poecheck diagram 802.3at pd_c33 --format mermaid
  poecheck diagram autoclass-cancel pd_autoclass --changes > changes.svg
  poecheck diagram pse --coverage bench.trace > covered.svg
  poecheck diagram my-spec.yaml --output figures";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    Svg,
    Dot,
    Mermaid,
    Json,
    Text,
}

impl Format {
    fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Dot => "dot",
            Self::Mermaid => "mmd",
            Self::Json => "json",
            Self::Text => "txt",
        }
    }

    fn render(self, drawing: &Drawing) -> String {
        match self {
            Self::Svg => picture::state_svg(drawing),
            Self::Dot => picture::dot(drawing),
            Self::Mermaid => picture::mermaid(drawing),
            Self::Json => serde_json::to_string_pretty(drawing).expect("drawings have text keys") + "\n",
            Self::Text => picture::outline(drawing),
        }
    }
}

/// Draw a state diagram in the style of the standard, or list the diagrams
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A built-in edition or proposal, or the path of a spec [default: 802.3cv]
    spec: Option<String>,
    /// The diagram to draw
    name: Option<String>,
    /// The same as NAME
    #[arg(long, value_name = "NAME", conflicts_with = "name")]
    diagram: Option<String>,
    /// Colour what the spec adds to the one it extends, changes in it and removes from it
    #[arg(long)]
    changes: bool,
    /// Colour the states and arcs that this log, or the logs in this directory, went through for certain
    #[arg(long, value_name = "LOG", conflicts_with = "changes")]
    coverage: Vec<PathBuf>,
    /// Write to this file; with no NAME, write every diagram into this directory
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Draw only this sheet of a diagram that has several, as SVG
    #[arg(long, value_name = "N", conflicts_with = "format")]
    sheet: Option<usize>,
    /// How to write it [default: what the output file's name says, or svg; text for the list]
    #[arg(long, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    settings: SetArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let (source, name) = match (arguments.spec.as_deref(), arguments.name.as_deref().or(arguments.diagram.as_deref())) {
        (Some(word), None) if !is_spec(word) => (DEFAULT_SPEC, Some(word)),
        (source, name) => (source.unwrap_or(DEFAULT_SPEC), name),
    };
    let subject = Subject::load(source, &arguments.settings.set)?;
    let mut drawings = draw(&subject, &arguments)?;
    if let Some(name) = name {
        drawings = vec![drawings.swap_remove(find("diagram", name, &drawings, |drawing| &drawing.name)?)];
    } else if arguments.changes {
        drawings.retain(Drawing::is_changed);
        if drawings.is_empty() {
            output::note(&format!("note: `{source}` changes no diagram"));
        }
    }
    if name.is_none() && !arguments.coverage.is_empty() {
        drawings.retain(|drawing| drawing.has(Mark::Covered));
    }
    if let Some(number) = arguments.sheet {
        let svg = sheet(&drawings, number)?;
        arguments.output.as_ref().map_or_else(|| output::print(&svg), |file| write(file, &svg))?;
        return Ok(Outcome::Pass);
    }
    let format = arguments.format.unwrap_or(Format::Svg);
    match (&arguments.output, name, &drawings[..]) {
        (Some(file), Some(_), [drawing]) if !file.is_dir() => {
            let fits = |format: &&Format| file.extension().is_some_and(|end| end == format.extension());
            let named = Format::value_variants().iter().find(fits).copied();
            write(file, &arguments.format.or(named).unwrap_or(format).render(drawing))?;
        }
        (Some(directory), ..) => {
            let failed = |source| Error::Io { what: format!("create {}", directory.display()), source };
            std::fs::create_dir_all(directory).map_err(failed)?;
            for drawing in &drawings {
                write(&directory.join(format!("{}.{}", drawing.name, format.extension())), &format.render(drawing))?;
            }
            output::note(&format!("wrote {} to {}", counted(drawings.len() as u64, "diagram"), directory.display()));
        }
        (None, Some(_), [drawing]) => output::print(&format.render(drawing))?,
        (None, ..) => match (arguments.format, &drawings[..]) {
            (None | Some(Format::Text), _) => output::print_styled(&list(&drawings))?,
            (Some(Format::Json), _) => output::print_json(&serde_json::json!({ "diagrams": drawings }))?,
            (_, [only]) => output::print(&format.render(only))?,
            _ => {
                let help = "name a diagram, or write them all with `--output DIR`";
                return Err(Error::Usage(format!("{help}\n{}", list(&drawings))));
            }
        },
    }
    Ok(Outcome::Pass)
}

fn sheet(drawings: &[Drawing], number: usize) -> Result<String, Error> {
    let [drawing] = drawings else { return Err(Error::Usage("`--sheet` needs the name of a diagram".to_owned())) };
    let mut sheets = picture::sheet_svgs(drawing);
    if !(1..=sheets.len()).contains(&number) {
        let has = counted(sheets.len() as u64, "sheet");
        return Err(Error::Usage(format!("there is no sheet {number}: `{}` has {has}", drawing.name)));
    }
    Ok(sheets.swap_remove(number - 1))
}

/// Whether a lone argument names a spec, and not a diagram of the default one.
fn is_spec(word: &str) -> bool {
    !word.chars().all(|c| c.is_alphanumeric() || c == '_')
        || poecheck_spec::builtins().iter().any(|builtin| builtin.name.eq_ignore_ascii_case(word))
        || Path::new(word).is_file()
        || Path::new(word).join("spec.yaml").is_file()
}

fn draw(subject: &Subject, arguments: &Arguments) -> Result<Vec<Drawing>, Error> {
    let spec = &*subject.spec;
    if arguments.changes {
        if spec.base.is_none() && subject.settings.is_empty() {
            return Err(Error::Usage(format!(
                "`--changes` needs a proposal, and `{}` extends nothing",
                subject.source
            )));
        }
        let proposal = Proposal::load(&subject.source, &arguments.settings.set)?;
        return Ok(picture::changes(&proposal.before.spec, &proposal.after.spec));
    }
    if arguments.coverage.is_empty() {
        return Ok(Drawing::all(spec));
    }
    let request = Request::new(match arguments.spec.as_deref() {
        Some(word) if word == subject.source => SpecChoice::Given(subject.clone()),
        _ => SpecChoice::Named(arguments.settings.set.clone()),
    });
    let report = replay_each(&request, &inputs_of(&arguments.coverage)?);
    if !report.errors.is_empty() || report.files.is_empty() {
        let errors = report.errors.join("\nerror: ");
        return Err(Error::Usage(if errors.is_empty() { "`--coverage` names no log".to_owned() } else { errors }));
    }
    if report.verdict != Conformance::Conforms {
        output::note(&format!("note: the replay's verdict is `{}`; see `poecheck replay`", report.verdict.word()));
    }
    Ok(Drawing::replayed(&report))
}

fn list(drawings: &[Drawing]) -> String {
    let row = |drawing: &Drawing| {
        let (states, arcs) = (counted(drawing.states.len() as u64, "state"), counted(drawing.arcs.len() as u64, "arc"));
        vec![drawing.name.clone(), states, arcs, drawing.title.clone()]
    };
    table(&drawings.iter().map(row).collect::<Vec<_>>())
}

fn write(file: &Path, text: &str) -> Result<(), Error> {
    std::fs::write(file, text).map_err(|source| Error::Io { what: format!("write {}", file.display()), source })
}
