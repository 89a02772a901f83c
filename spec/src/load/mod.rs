//! Gathers the files of a spec into one tree.

mod align;
mod blame;
mod builtin;
mod each;
mod files;
mod overlay;
mod pick;
mod remove;
mod side;
mod written;

use std::sync::Arc;

use align::Aligner;
use blame::Edits;
pub use builtin::{BUILT_IN, Builtin, BuiltinKind, builtin_file, builtins};
use files::Address;
pub use files::{Disk, Files};

use crate::error::Result;
use crate::resolve::{Unresolved, resolve};
use crate::shape::{BODY, FILE, Shape};
use crate::tree::{self, Map, Size, Value};
use crate::{Node, Side, SourceFile, Spec, limits};

/// Loads a built-in spec by its name, or a file or directory by its path.
pub fn load(name_or_path: &str) -> Result<Spec> {
    Loader::new(&Disk).load(name_or_path)
}

/// Loads `text` as if it were the file `name`.
pub fn load_str(name: &str, text: &str) -> Result<Spec> {
    Loader::new(&Disk).load_str(name, text)
}

/// See [`Loader::load_for_side`].
pub fn load_for_side(name_or_path: &str, side: Side) -> Result<Spec> {
    Loader::new(&Disk).load_for_side(name_or_path, side)
}

/// Loads specs from a tree of files, and from the built-in library.
#[derive(Clone, Copy)]
pub struct Loader<'a> {
    files: &'a dyn Files,
}

impl<'a> Loader<'a> {
    pub fn new(files: &'a dyn Files) -> Self {
        Self { files }
    }

    pub fn load(&self, name_or_path: &str) -> Result<Spec> {
        let (address, bytes) = Address::of_spec(name_or_path, None).read(self.files, name_or_path)?;
        self.build(address, &bytes, None)
    }

    pub fn load_str(&self, name: &str, text: &str) -> Result<Spec> {
        self.build(Address::of_path(name, None), text.as_bytes(), None)
    }

    /// Loads an overlay as adopted by the end `side` alone: the other end keeps the base's parameters, formulas,
    /// definitions and diagrams. What then names something absent is dropped, and listed in [`Spec::left_out`].
    pub fn load_for_side(&self, name_or_path: &str, side: Side) -> Result<Spec> {
        let (address, bytes) = Address::of_spec(name_or_path, None).read(self.files, name_or_path)?;
        // The whole must load, or a typo would pass for something left out.
        let whole = self.build(address.clone(), &bytes, None)?;
        match side.opposite().filter(|_| whole.base.is_some()) {
            None => Ok(whole),
            Some(other) => self.build(address, &bytes, Some(other)).map_err(|error| {
                let help = format!("this arises when only the {side} end adopts the overlay; check each item's `side`");
                error.with_help(help)
            }),
        }
    }

    fn build(&self, address: Address, bytes: &[u8], unchanged: Option<Side>) -> Result<Spec> {
        let mut gatherer = Gatherer {
            files: self.files,
            read: Vec::new(),
            open: Vec::new(),
            size: Size::default(),
            edits: Edits::default(),
        };
        let file = gatherer.parse(&address, bytes)?;
        let mut body = file.with(Value::Map(Map::new()));
        let base = gatherer.spec(&address, &file, &mut body, unchanged)?;
        each::expand(&mut body, &mut gatherer.size)?;
        Shape::Item(&BODY).check(&mut body)?;
        let unresolved = if unchanged.is_some() { Unresolved::Drop } else { Unresolved::Fail };
        let mut spec = resolve(&body, unresolved).map_err(|error| gatherer.edits.blame(error))?;
        spec.name = file.text_of("name")?.unwrap_or_else(|| address.stem());
        spec.title = file.text_of("title")?.unwrap_or_default();
        spec.about = file.text_of("about")?.unwrap_or_default();
        spec.base = base.map(|base| base.anchored(self.files));
        let removal = |path: &Node| Some((path.as_text()?.to_owned(), path.location()));
        spec.removals = file.items_of("remove").iter().filter_map(removal).collect();
        spec.files = gatherer.read;
        spec.tree = Some(Arc::new(body));
        spec.budget = spec.read_budget().map_err(|error| gatherer.edits.blame(error))?;
        Ok(spec)
    }
}

struct Gatherer<'a> {
    files: &'a dyn Files,
    read: Vec<Arc<SourceFile>>,
    /// The chain of files that led here.
    open: Vec<String>,
    size: Size,
    edits: Edits,
}

/// How the sections of a file, and of those it includes, join the body.
#[derive(Clone, Copy)]
enum Joining {
    /// A name may stand only once.
    Apart,
    /// As `add`, but for what would alter the end that stays unchanged.
    Overlay { unchanged: Option<Side> },
}

impl Gatherer<'_> {
    fn parse(&mut self, address: &Address, bytes: &[u8]) -> Result<Node> {
        let source = SourceFile::decode(&address.name(), bytes)?;
        self.read.push(source.clone());
        let mut file = tree::parse(&source, &mut self.size)?;
        check_format(&file)?;
        Shape::Item(&FILE).check(&mut file)?;
        Ok(file)
    }

    /// Reads the file that `link` names, unless it has been read.
    fn follow(&mut self, address: Address, link: &Node) -> Result<Option<(Address, Node)>> {
        let (address, bytes) = link.read(|written| address.read(self.files, written))?;
        let name = address.name();
        if let Some(start) = self.open.iter().position(|open| *open == name) {
            return Err(link.error(format!("the files form a cycle: {} -> {name}", self.open[start..].join(" -> "))));
        }
        if self.read.iter().any(|file| *file.name == name) {
            return Ok(None);
        }
        if self.open.len() >= limits::FILE_DEPTH {
            return Err(link.error(format!("a chain of more than {} files", limits::FILE_DEPTH)));
        }
        if self.read.len() >= limits::FILES {
            return Err(link.error(format!("the spec has more than {} files", limits::FILES)));
        }
        let file = self.parse(&address, &bytes).map_err(|error| link.place(error))?;
        Ok(Some((address, file)))
    }

    /// Puts a file and all that it rests on into `body`, and gives what it extends.
    fn spec(&mut self, at: &Address, file: &Node, body: &mut Node, unchanged: Option<Side>) -> Result<Option<Address>> {
        let Some(extends) = file.get("extends") else {
            if let Some(edit) = ["remove", "change"].into_iter().find_map(|key| file.get(key))
                && file.get("include").is_none()
            {
                return Err(edit.key_error("there is nothing to alter").with_help("name the base under `extends`"));
            }
            return self.join(at, file, body, Joining::Apart).map(|()| None);
        };
        self.open.push(at.name());
        let base = self.follow(Address::of_spec(extends.text()?, Some(at)), extends)?;
        if let Some((address, base)) = &base {
            self.spec(address, base, body, None)?;
        }
        self.open.pop();
        self.join(at, file, body, Joining::Overlay { unchanged })?;
        Ok(base.map(|(address, _)| address))
    }

    fn join(&mut self, at: &Address, file: &Node, body: &mut Node, joining: Joining) -> Result<()> {
        self.open.push(at.name());
        for link in file.items_of("include") {
            let Some((address, part)) = self.follow(Address::of_path(link.text()?, Some(at)), link)? else { continue };
            if part.get("extends").is_some() {
                return Err(link.error("an overlay cannot be included").with_help("name it under `extends`"));
            }
            self.join(&address, &part, body, joining)?;
        }
        self.open.pop();

        let mut sections = file.clone();
        sections.map_mut()?.retain(|key, _| BODY.shape_of(key).is_some());
        let part = |key| file.get(key).cloned().unwrap_or_else(|| file.with(Value::Null));
        let (mut removals, mut changes, mut additions) = (part("remove"), part("change"), part("add"));
        let mut aligner = Aligner { size: &mut self.size };
        if let Joining::Overlay { unchanged: Some(_) } = joining {
            for tree in [&mut *body, &mut sections, &mut additions] {
                aligner.split_by_side(tree)?;
            }
        }
        // The second round sees the splits that later edits asked for in the first.
        for _ in 0..2 {
            aligner.paths(body, &mut removals)?;
            for edit in [&mut changes, &mut sections, &mut additions] {
                aligner.tree(&BODY, body, edit)?;
            }
        }
        if let Joining::Overlay { unchanged: Some(side) } = joining {
            side::spare(side, body, &mut removals, &mut changes, [&mut sections, &mut additions])?;
        }
        self.edits.record(file, &removals, &changes);
        remove::apply(body, &removals)?;
        overlay::change(body, &changes)?;
        if let Joining::Apart = joining {
            overlay::check_apart(body, &sections)?;
        }
        overlay::add(body, &sections)?;
        overlay::add(body, &additions)
    }
}

/// Comes before all other checks, since a newer format may have other keys.
fn check_format(file: &Node) -> Result<()> {
    let begin = format!("a spec file begins with `format: {}`", limits::FORMAT);
    let format = file.expect_map().and_then(|()| file.require("format")).map_err(|error| error.with_help(&begin))?;
    match format.text()?.parse::<u32>() {
        Ok(limits::FORMAT) => Ok(()),
        Ok(newer) if newer > limits::FORMAT => Err(format
            .error(format!("format {newer} is newer than this poecheck, which reads format {}", limits::FORMAT))
            .with_help("upgrade poecheck")),
        _ => Err(format.error(format!("unknown format `{}`", format.text()?)).with_help(begin)),
    }
}
