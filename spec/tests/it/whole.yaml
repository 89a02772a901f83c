# A made-up spec that uses every part of the language.
format: 1
name: whole
title: Every part of the language
parameters:
  T_ON:
    about: time on
    min: 50ms
    max: 75 ms
    side: pse
    clause: 145-14
    confidence: sourced
    source: a data sheet
    cases:
      old: { when: "kind <= 2", min: 40ms, confidence: assumed }
  T_REST: { min: 6ms, side: pd, clause: 1.10, confidence: unconfirmed }
  T_WINDOW: { min: 150ms, max: 0.3s, confidence: assumed }
  P_FLOOR: { value: 4W, confidence: assumed }
  P_CLASS: { table: { 2: 6.7W, 1: 4W }, confidence: assumed }
  I_CLASS: { table: { 0: { min: 0, max: 5mA }, 1: { min: 8mA, max: 13mA } }, confidence: assumed }
formulas:
  padded: { of: { p: power }, gives: power, is: "max(sent(p, 50V, 12.5), P_FLOOR) - -2^2 / 8", confidence: computed }
  sent:
    of: { p: power, v: voltage, r: resistance }
    gives: power
    is: "if(r > 0 and v > 0, v * (v - sqrt(v^2 - 4 * r * p)) / (2 * r), p)"
    confidence: computed
inputs:
  kind: { values: 1..4, default: 3, declared: pse.type }
  class: { values: [1, 2], forget: "pse.DARK" }
  chatty: {}
variables:
  level: { values: [OFF, Low, no] }
  load: { type: power, logged: [draw.power] }
definitions:
  lit: "level in {LOW, no}"
  heavy: { is: "event.power > P_FLOOR", about: reads the event }
assume:
  known-kinds: "kind != 1"
diagrams:
  pse:
    side: pse
    confidence: reconstructed
    timers: { ton_timer: T_ON }
    global: [{ when: "load > 90W", to: DARK }]
    states:
      DARK:
        do: ["level <= OFF", "stop ton_timer"]
        exits: [{ may: UCT, to: LIT }]
      LIT:
        do: ["level <= any(low, NO)", "start ton_timer"]
        exits:
          - { when: ton_timer_done, to: DARK }
          - when: >
              ton_timer_not_done
              * (seen ^ chatty)
            to: DARK
  pd:
    side: pd
    confidence: reconstructed
    active: "kind > 1"
    timers: { rest_timer: by T_REST.min }
    variables: { seen: { hidden: true } }
    states:
      IDLE:
        exits: [{ when: lit, to: STEP1, do: start rest_timer }]
      STEP$:
        each: 1..2
        do: ["load <= any(0, padded(P_CLASS($)))", "seen <= any"]
        exits:
          - { when: "rest_timer_done * class = 2", to: STEP2, id: again }
          - { when: ELSE, to: IDLE }
properties:
  goes-out: { says: it goes out, when: lit, then: "!lit", within: "sum(T_ON.max, 1ms, 0)", scenarios: [main] }
  stays: { says: it stays, when: lit, then: "!lit", not_before: T_ON.min, unless: seen }
  light: { says: little load, always: "load <= 0", expect: violated, reason: it draws, shortfall: "diff(load, 0)" }
  steps: { says: it steps, reachable: pd.STEP2, only: "class = 2" }
  rests: { says: no deadlock, rest: "!lit", settled: true }
scenarios:
  main: { for: { kind: 2..4, class: all, chatty: yes }, only: "class < kind", set: { T_ON.old.min: 41ms } }
matrices:
  loads: { scenario: main, rows: [kind], columns: [class], when: lit, show: load }
events:
  "on": { fields: { level: [low, no], class: 1..2 } }
  "off": {}
  draw: { fields: { power: power, at: [pse, pd], flag: bool }, split: at, open: true }
registers:
  last: { type: power, initial: 0 }
  since: { type: time }
observations:
  "on":
    becomes: lit
    from: pse.DARK
    is: { level: low }
    shows: { class: class }
    remember: ["since <= event.time", "forget last"]
  reading:
    event: draw
    views: [main]
    side: pd
    rules:
      - rule: [P_FLOOR, light]
        when: "heavy * event.at = pd"
        require: "total(last) <= log.supply + !known(mean_low)"
        message: "drew {event.power} {{of} {I_CLASS(0).max}"
        severity: warning
    remember: ["last <= event.power"]
averages:
  mean:
    of: draw.power
    only: "!known(event.at) + event.at = pse"
    width: T_WINDOW
    opens: "on"
    closes: "off"
    otherwise: { after: "on", opens: T_WINDOW.min, closes: 1s, when: known(last) }
views:
  main: { for: { kind: all }, logged: { chatty: [draw.at=pd] }, needs: ["on"], unless: [draw.flag] }
