//! The files of a log, and how they are opened.

use std::io::Cursor;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use poecheck_spec::{Range, Spec};
use poecheck_traces::{Micros, ReadError, ReadOptions, Reader, Thresholds};

use crate::analysis::error::Error;

/// How many levels of directories are searched for logs.
const DEEPEST: usize = 16;

#[derive(Clone, Debug)]
enum Content {
    File(PathBuf),
    Stdin,
    Text(Arc<str>),
}

/// One file of a log.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub name: String,
    content: Content,
    /// Added to each of its times.
    pub offset: Micros,
}

impl From<&Path> for Input {
    /// `-` is standard input.
    fn from(path: &Path) -> Self {
        let (name, content) = match path == Path::new("-") {
            true => ("<stdin>".to_owned(), Content::Stdin),
            false => (path.display().to_string(), Content::File(path.to_owned())),
        };
        Self { name, content, offset: Micros(0) }
    }
}

impl Input {
    pub fn text(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), content: Content::Text(text.into()), offset: Micros(0) }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Content::File(path) = &self.content { Some(path) } else { None }
    }

    /// Whether it can be read only once, as a pipe or a serial port.
    pub fn is_live(&self) -> bool {
        match &self.content {
            Content::File(path) => path.metadata().is_ok_and(|metadata| !metadata.is_file()),
            Content::Stdin => true,
            Content::Text(_) => false,
        }
    }
}

/// How files are read.
pub(crate) type Reading = ReadOptions;

/// Opens each input. A waveform is read with the spec's thresholds.
pub(crate) fn open_all(inputs: &[Input], reading: &Reading, spec: &Spec) -> Result<Vec<Reader>, ReadError> {
    let open = |(source, input): (usize, &Input)| {
        let mut options = ReadOptions { source, offset: input.offset, ..reading.clone() };
        options.waveform.thresholds = thresholds(spec);
        options.vocabulary = Some(poecheck_traces::Vocabulary::of(spec));
        match &input.content {
            Content::File(path) => poecheck_traces::open(path, &options),
            Content::Stdin => poecheck_traces::read(&input.name, Box::new(std::io::stdin()), &options),
            Content::Text(text) => {
                poecheck_traces::read(&input.name, Box::new(Cursor::new(text.to_string())), &options)
            }
        }
    };
    inputs.iter().enumerate().map(open).collect()
}

/// The figures that tell a waveform's phases apart, if the spec has them all.
fn thresholds(spec: &Spec) -> Option<Thresholds> {
    let ranges = |name: &str| -> Option<Vec<Range>> {
        Some(spec[spec.parameter_named(name)?].ranges().into_iter().map(|(_, range)| range).collect())
    };
    let least = |name: &str| ranges(name)?.iter().filter_map(|range| range.min).min();
    let greatest = |name: &str| ranges(name)?.iter().filter_map(|range| range.max).max();
    let widest = |name: &str| -> Option<RangeInclusive<i64>> { Some(least(name)?..=greatest(name)?) };
    let signatures = ranges("I_CLASS")?.into_iter().map(|range| Some(range.min?..=range.max?));
    Some(Thresholds {
        reset_millivolts: widest("V_RESET")?,
        detect_millivolts: widest("V_DETECT")?,
        mark_millivolts: widest("V_MARK")?,
        mark_threshold_millivolts: widest("V_MARK_TH")?,
        class_millivolts: widest("V_CLASS")?,
        pd_on_millivolts: widest("V_ON_PD")?,
        port_millivolts: widest("V_PORT")?,
        signature_microamps: signatures.collect::<Option<_>>()?,
        hold_microamps: widest("I_HOLD")?,
        shortest_class_event: Micros(least("T_CEV")?),
        inrush: Micros(least("T_INRUSH")?)..=Micros(greatest("T_INRUSH")?),
        longest_power_on_delay: Micros(greatest("T_PON")?),
        mps_pulse: Micros(ranges("T_MPS")?.iter().filter_map(|range| range.min).max()?),
    })
}

/// The files in and under a directory, in the order of their paths. Hidden files, Markdown and YAML are no logs.
pub(crate) fn log_files(directory: &Path) -> Result<Vec<PathBuf>, Error> {
    let failed = |path: &Path, source| Error::Io { what: format!("list {}", path.display()), source };
    let (mut files, mut waiting) = (Vec::new(), vec![(directory.to_owned(), 0)]);
    while let Some((directory, depth)) = waiting.pop() {
        if depth > DEEPEST {
            return Err(Error::Usage(format!("{} lies more than {DEEPEST} directories deep", directory.display())));
        }
        for entry in directory.read_dir().map_err(|error| failed(&directory, error))? {
            let path = entry.map_err(|error| failed(&directory, error))?.path();
            let hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            let prose = path.extension().is_some_and(|ending| ["md", "yaml", "yml"].iter().any(|e| ending == *e));
            match path.is_dir() {
                _ if hidden => {}
                true => waiting.push((path, depth + 1)),
                false => files.extend((path.is_file() && !prose).then_some(path)),
            }
        }
    }
    files.sort();
    Ok(files)
}
