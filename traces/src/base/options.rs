//! What the line-based formats are told about a file.

use super::record::Micros;
use super::time::DateOrder;
use super::vocabulary::Vocabulary;

#[derive(Clone)]
pub(crate) struct TextOptions {
    /// Replaces that of every timestamp.
    pub uncertainty: Option<Micros>,
    pub date_order: Option<DateOrder>,
    pub vocabulary: Vocabulary,
}
