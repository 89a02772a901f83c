//! `check`, `slack` and `export` on small specs whose answers can be worked out by hand.

mod cause;
mod check;
mod export;
mod slack;
mod warnings;

use std::process::Command;

use serde_json::Value;

use crate::support::{Ran, Scratch};

/// The lamp is lit for 50 to 75 ms. A moth lands 80 to 90 ms after it first lights, unless it is a slow one.
const LAMP: &str = r#"format: 1
name: lamp
parameters:
  T_ON: { min: 50ms, max: 75ms }
  T_FLY: { min: 80ms, max: 90ms, cases: { slow: { when: slow, min: 200ms, max: 300ms } } }
  T_SAFE: { value: 100ms }
inputs:
  slow: {}
variables:
  lit: {}
  heat: { type: power }
  secret: { hidden: true }
diagrams:
  lamp:
    side: pse
    timers: { on_timer: T_ON }
    states:
      DARK: { exits: [{ may: UCT, to: LIT }] }
      LIT:
        do: ["lit <= TRUE", "secret <= TRUE", "heat <= any(1W, 2.5W)", "start on_timer"]
        exits: [{ when: on_timer_done, to: OUT }]
      OUT: { do: ["lit <= FALSE"] }
  moth:
    side: pd
    timers: { fly_timer: T_FLY }
    states:
      ASLEEP: { exits: [{ when: lamp.LIT + lamp.OUT, to: FLYING }] }
      FLYING: { do: ["start fly_timer"], exits: [{ when: fly_timer_done, to: LANDED }] }
      LANDED: {}
properties:
  goes-out: { says: the lamp goes out in time, when: lit, then: "!lit", within: T_SAFE }
  unburnt: { says: the moth lands in the dark, when: moth.LANDED, always: "!lit", shortfall: heat }
"#;

impl Ran {
    /// The entry of `properties` with this id.
    fn property(&self, id: &str) -> Value {
        self.json()["properties"].as_array().unwrap().iter().find(|property| property["id"] == id).unwrap().clone()
    }
}

/// A command on `spec`, saved as `lamp.yaml` in its working directory, which lasts as long as the second result.
fn command(spec: &str, arguments: &str) -> (Command, tempfile::TempDir) {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("lamp.yaml"), spec).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_poecheck"));
    let mut words = arguments.split(' ');
    command.current_dir(&directory).args(words.next()).arg("lamp.yaml").args(words);
    (command, directory)
}

fn run(spec: &str, arguments: &str) -> Ran {
    let (mut command, _directory) = command(spec, arguments);
    Scratch::finish(&mut command)
}
