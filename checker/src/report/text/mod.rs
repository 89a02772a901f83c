//! Each result as text for a terminal.

pub(crate) mod budget;
pub(crate) mod catalog;
pub(crate) mod check;
pub(crate) mod export;
pub(crate) mod gate;
pub(crate) mod generate;
pub(crate) mod init;
pub(crate) mod lint;
pub(crate) mod mutate;
pub(crate) mod replay;
pub(crate) mod review;
pub(crate) mod slack;
pub(crate) mod startup;
pub(crate) mod timeline;
