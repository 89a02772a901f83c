//! What the loader refuses. `docs/limits.md` states each figure.

/// The newest `format` that can be read.
pub const FORMAT: u32 = 1;
pub const FILE_BYTES: usize = 1 << 20;
pub const FILES: usize = 256;
/// Files that include or extend each other in a chain.
pub const FILE_DEPTH: usize = 16;
pub const YAML_DEPTH: usize = 32;
/// Keys and values in a spec, with aliases and `each` expanded.
pub const NODES: usize = 200_000;
/// The bytes of those keys and values.
pub const TEXT_BYTES: usize = 16 << 20;
/// Entries of a `values` or `each` list, with spans expanded.
pub const VALUES: usize = 1024;
/// Different words among all values.
pub const WORDS: usize = 4096;
pub const EXPRESSION_BYTES: usize = 8192;
/// Brackets inside each other in one expression.
pub const BRACKETS: usize = 24;
/// Actions of one state or arc, with functions expanded.
pub const ACTIONS: usize = 4096;
/// Definitions, formulas, functions or cases that use each other in a chain.
pub const CHAIN: usize = 24;
/// Operations inside each other, with definitions expanded.
pub const EXPRESSION_DEPTH: usize = 100;
/// Terms of one expression, with what it uses expanded.
pub const EXPRESSION_TERMS: usize = 20_000;
/// Terms of all expressions together.
pub const SPEC_TERMS: usize = 1_000_000;
pub const EXPONENT: u32 = 16;
/// The size of a quantity, in base units.
pub const QUANTITY: i64 = 1_000_000_000_000_000;
