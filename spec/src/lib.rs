//! The poecheck spec language: state diagrams, parameters, properties and observations as data.
//!
//! [`load`] reads YAML into a tree, applies includes and overlays, expands `each`, and resolves the result to a [`Spec`].
//!
//! This crate is internal to `poecheck`, which pins its exact version.

mod budget;
mod error;
mod escape;
mod limits;
mod lint;
mod load;
mod lookup;
mod model;
mod quantity;
mod resolve;
mod schema;
mod setting;
mod shape;
mod statements;
mod syntax;
mod tolerance;
mod tree;
mod unit;

pub use error::{Excerpt, SpecError, nearest};
pub use escape::{Escaped, is_unprintable, printable};
pub use lint::{Lint, LintCode, LintLevel, lint};
pub use load::{
    BUILT_IN, Builtin, BuiltinKind, Disk, Files, Loader, builtin_file, builtins, load, load_for_side, load_str,
};
pub use lookup::Reads;
pub use model::*;
pub use quantity::parse_quantity;
pub use schema::json_schema;
pub use tree::{Node, SourceFile};
pub use unit::Unit;
