//! The poecheck spec language.
