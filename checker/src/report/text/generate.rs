//! What `generate` wrote, and what it could not cover.

use std::path::Path;

use crate::analysis::generate::{GenerateReport, Item, MANIFEST, Share};
use crate::analysis::words::{count, counted};
use crate::report::{CAUTION, STRONG, put, wrap};

pub(crate) fn render(report: &GenerateReport, directory: &Path) -> String {
    let mut out = format!("{STRONG}{}{STRONG:#}, seed {}\n", report.spec, report.seed);
    for (kind, heading) in [
        (Item::Arc, "Arcs not covered"),
        (Item::TimerEnd, "Timer ends not covered"),
        (Item::NearMiss, "Timer ends with no near miss"),
    ] {
        let mut omissions: Vec<_> = report.not_covered.iter().filter(|omission| omission.kind == kind).collect();
        omissions.sort_by_key(|omission| &omission.reason);
        if !omissions.is_empty() {
            put!(out, "\n{STRONG}{heading}{STRONG:#}");
        }
        for alike in omissions.chunk_by(|a, b| a.reason == b.reason) {
            out += &wrap("  ", &alike[0].reason);
            alike.iter().for_each(|omission| put!(out, "    {}", omission.name));
        }
    }
    let of = |share: Share, noun: &str| format!("{} of {}", count(share.covered), counted(share.total, noun));
    let conforming = counted(report.traces.len() as u64 - report.near_misses.covered, "conforming trace");
    put!(out, "\n{conforming}: {} and {}", of(report.arcs, "arc"), of(report.timer_ends, "timer end"));
    put!(out, "near misses: {}", of(report.near_misses, "covered timer end"));
    put!(out, "All are synthetic, and listed in {}.", directory.join(MANIFEST).display());
    if !report.complete {
        put!(out, "{CAUTION}inconclusive{CAUTION:#}: the search was cut short, so more may be within reach");
    }
    out
}
