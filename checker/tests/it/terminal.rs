//! Control characters from a spec, a log or a file's name never reach standard output or standard error.
#![cfg(unix)]

use crate::support::Scratch;

/// A colour, a new window title, an 8-bit escape, a return to the start of the line, and a reversal of the text.
const IN_YAML: &str = r#""x\e[31mRED\e]0;title\a\x9b2J\b\u202e""#;
const RAW: &str = "x\x1b[31mRED\x1b]0;title\x07\u{9b}2J\x08\u{202e}";

#[test]
fn every_command_spells_control_characters_out() {
    let scratch = Scratch::new();
    let [spec, overlay, log, absent] = ["a.yaml", "b.yaml", ".trace", "none.yaml"].map(|end| format!("{RAW}{end}"));
    let text = format!(
        "format: 1\nname: {IN_YAML}\ntitle: {IN_YAML}\nparameters: {{ T: {{ about: {IN_YAML}, min: 1s, max: 2s }} }}
variables: {{ lit: {{}} }}
diagrams:
  d:
    title: {IN_YAML}
    timers: {{ t_timer: T }}
    states:
      A: {{ do: start t_timer, exits: {{ when: t_timer_done, to: B }} }}
      B: {{ do: lit <= TRUE }}
properties: {{ p: {{ says: {IN_YAML}, when: d.A, then: lit, within: 2s }} }}
events: {{ lit: {{ open: true }} }}
observations: {{ lit: {{ becomes: lit }} }}\n"
    );
    scratch.write(&spec, &text);
    scratch.write("base.yaml", &text);
    scratch.write(&overlay, "format: 1\nextends: base.yaml\nchange: { parameters: { T: { max: 3s } } }\n");
    scratch.write(&log, &format!("@start idle\n1 lit note=\"{RAW}\"\n2 lit\n"));
    let mut commands = vec![
        format!("check {absent}"),
        format!("check {spec} {absent}"),
        format!("check --{absent}"),
        format!("check {spec} --property {RAW}"),
        format!("check {overlay} --save-trace {RAW}.saved"),
        format!("lint {spec}"),
        format!("slack {spec} --format json"),
        format!("mutate {spec}"),
        format!("list parameters --spec {spec}"),
        format!("explain p --spec {spec}"),
        format!("export {spec} --to uppaal"),
        format!("convert {log} --spec {spec} --format json"),
        format!("init {RAW} --from {spec}"),
    ];
    let formats = |command: &str, formats: &str| -> Vec<String> {
        formats.split(' ').map(|format| format!("{command} --format {format}")).collect()
    };
    commands.extend(formats(&format!("check {overlay}"), "text json junit sarif github markdown html svg"));
    commands.extend(formats(&format!("review {overlay}"), "text markdown"));
    commands.extend(formats(&format!("replay {log} --spec {spec}"), "text json"));
    commands.extend(formats(&format!("diagram {spec} d"), "text json dot"));
    for command in commands {
        let ran = scratch.run(&command);
        let all = format!("{}{}", ran.out, ran.err);
        assert!(!all.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'), "{command:?}: {all:?}");
        assert!(all.contains("RED"), "{command:?} loses the text: {all:?}");
    }
    let converted = scratch.run(&format!("convert {log} --spec {spec}")).out;
    assert!(converted.contains("lit") && !converted.contains(['\x1b', '\u{9b}', '\u{202e}']), "{converted:?}");
    assert_eq!(scratch.run(&format!("check {spec} --format json")).json()["title"], RAW);
}
