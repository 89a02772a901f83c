//! Puts the traces and their manifest in a directory, and harms nothing else in it.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use serde_json::Value;

use super::report::{GENERATOR, GenerateReport};
use crate::analysis::error::Error;

pub(crate) const MANIFEST: &str = "manifest.json";
pub(super) const CONFORMING: &str = "conforming";
pub(super) const NEAR_MISS: &str = "near-miss";

/// FNV-1a, in hexadecimal.
pub(super) fn digest(bytes: &[u8]) -> String {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.iter().fold(0xcbf2_9ce4_8422_2325, step))
}

/// Writes nothing if any file is in the way. Traces of an earlier run are replaced or removed, unless they were edited.
pub(crate) fn save(report: &GenerateReport, directory: &Path) -> Result<(), Error> {
    let earlier = earlier_traces(directory)?;
    let is_ours = |file: &str| {
        let path = directory.join(file);
        let bytes = path.symlink_metadata().is_ok_and(|kind| kind.is_file()).then(|| fs::read(path).ok()).flatten();
        let new = report.traces.iter().find(|trace| trace.file == file).map(|trace| &trace.digest);
        bytes.is_some_and(|bytes| [earlier.get(file), new].contains(&Some(&digest(&bytes))))
    };
    let exists = |file: &str| directory.join(file).symlink_metadata().is_ok();
    if let Some(trace) = report.traces.iter().find(|trace| exists(&trace.file) && !is_ours(&trace.file)) {
        return Err(in_the_way(&directory.join(&trace.file)));
    }
    for folder in [CONFORMING, NEAR_MISS].map(|folder| directory.join(folder)) {
        fs::create_dir_all(&folder).map_err(|source| failed("create", &folder, source))?;
    }
    for path in earlier.keys().filter(|file| is_ours(file)).map(|file| directory.join(file)) {
        fs::remove_file(&path).map_err(|source| failed("remove", &path, source))?;
    }
    let manifest = serde_json::to_string_pretty(report).expect("results have text keys") + "\n";
    let traces = report.traces.iter().map(|trace| (trace.file.as_str(), &trace.text));
    [(MANIFEST, &manifest)].into_iter().chain(traces).try_for_each(|(file, text)| {
        let path = directory.join(file);
        fs::write(&path, text).map_err(|source| failed("write", &path, source))
    })
}

/// The digest of each trace that the directory's manifest lists. It is an error if the manifest is not ours.
pub(crate) fn earlier_traces(directory: &Path) -> Result<BTreeMap<String, String>, Error> {
    let path = directory.join(MANIFEST);
    let bytes = match path.symlink_metadata() {
        Err(source) if source.kind() == io::ErrorKind::NotFound => return Ok(BTreeMap::new()),
        Ok(kind) if !kind.is_file() => return Err(in_the_way(&path)),
        _ => fs::read(&path).map_err(|source| failed("read", &path, source))?,
    };
    let manifest = serde_json::from_slice::<Value>(&bytes).ok().filter(|manifest| manifest["generator"] == GENERATOR);
    let manifest = manifest.ok_or_else(|| in_the_way(&path))?;
    let entry = |trace: &Value| {
        let file = trace["file"].as_str()?;
        let (folder, name) = file.split_once('/')?;
        let inside = [CONFORMING, NEAR_MISS].contains(&folder) && !name.contains(['/', '\\']);
        inside.then_some((file.to_owned(), trace["digest"].as_str()?.to_owned()))
    };
    Ok(manifest["traces"].as_array().into_iter().flatten().filter_map(entry).collect())
}

fn in_the_way(path: &Path) -> Error {
    let path = path.display();
    Error::Usage(format!(
        "{path} is not as `generate` wrote it, so nothing is written; move it, or give another `--output`"
    ))
}

fn failed(verb: &str, path: &Path, source: io::Error) -> Error {
    Error::Io { what: format!("{verb} {}", path.display()), source }
}
