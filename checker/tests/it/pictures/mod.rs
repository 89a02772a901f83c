//! State diagrams, timing diagrams, pages and dumps, as the command line writes them.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod diagrams;
mod logs;
mod timing;

use std::path::Path;
use std::process::Command;

use roxmltree::{Document, Node};
use tempfile::TempDir;

/// Text that would end or open something in HTML, SVG, DOT, Mermaid or VCD.
const MARKUP: &str = "</svg><script>window.ran=1</script>\"]&\\N-->$end";

/// A lamp that can stay lit for 75 ms, and claims to go out within 60 ms.
fn lamp() -> TempDir {
    let spec = format!(
        "format: 1
name: lamp
title: '{MARKUP}'
parameters:
  T_WAIT: {{ value: 2s }}
  T_ON: {{ min: 50ms, max: 75ms }}
variables:
  lit: {{}}
  supply: {{ type: voltage }}
  secret: {{ type: voltage, hidden: true }}
diagrams:
  lamp:
    title: '{MARKUP}'
    clause: '{MARKUP}'
    confidence: reconstructed
    timers: {{ twait_timer: T_WAIT, ton_timer: T_ON }}
    states:
      DARK:
        about: '{MARKUP}'
        do: ['lit <= FALSE', 'supply <= 0V', start twait_timer]
        exits: [{{ when: twait_timer_done, to: STRIKE }}]
      STRIKE:
        do: ['supply <= 30V', 'secret <= 1V']
        exits: [{{ when: UCT, to: LIT }}, {{ may: 'supply < 1V', to: DARK }}]
      LIT:
        do: ['lit <= TRUE', 'supply <= 12.5V', start ton_timer]
        exits: [{{ when: ton_timer_done, to: DARK }}]
properties:
  goes-out: {{ says: '{MARKUP}', when: lit, then: '!lit', within: 60ms }}
  stays-on: {{ says: it stays on, when: lit, then: '!lit', not_before: 55ms, expect: violated, reason: '{MARKUP}' }}
  lights: {{ says: it lights, reachable: lit }}
"
    );
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("lamp.yaml"), spec).unwrap();
    directory
}

/// Runs a command line whose words hold no spaces, and gives standard output, or standard error for status 2.
fn poecheck(directory: impl AsRef<Path>, line: &str, status: i32) -> String {
    let output =
        Command::new(env!("CARGO_BIN_EXE_poecheck")).current_dir(&directory).args(line.split(' ')).output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(if status == 2 { output.stderr } else { output.stdout }).unwrap()
}

/// The text of the elements of one name under a node.
fn texts(node: Node<'_, '_>, name: &str) -> Vec<String> {
    node.descendants().filter(|node| node.has_tag_name(name)).filter_map(|node| Some(node.text()?.to_owned())).collect()
}

fn with<'a, 'b>(svg: &'a Document<'b>, attribute: &str, value: &str) -> Node<'a, 'b> {
    let found = svg.descendants().find(|node| node.attribute(attribute) == Some(value));
    found.unwrap_or_else(|| panic!("nothing has {attribute}={value}"))
}
