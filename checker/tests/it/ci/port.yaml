# A made-up port that uses every section of the language.
format: 1
name: port
parameters:
  T_LIM: { about: short circuit before the cut, side: pse, min: 10ms, max: 75ms }
  T_ED: { about: wait after a fault, side: pse, min: 750ms }
  T_INRUSH: { side: pse, min: 50ms, max: 70ms, cases: { slow: { when: "kind = 2", max: 80ms } } }
  T_READY: { value: 100ms }
  T_WINDOW: { min: 150ms, max: 300ms }
  V_CLASS: { side: pse, min: 15.5V, max: 20.5V }
  P_CLASS: { side: pse, table: { 1: 4W, 2: 7W } }
  P_MARGIN: { side: pse, value: 60mW }
formulas:
  allocated: { side: pse, of: { p: power }, gives: power, is: "p + P_MARGIN" }
inputs:
  kind: { values: 1..2, declared: pse.type }
  chatty: {}
variables:
  powered: { about: the port has power }
  lamp: { values: [dark, green, red] }
definitions:
  too_soon: "diff(event.time, cut_at) < 500ms"
  in_use: "powered * pse.POWER_ON"
functions:
  switch_off: ["powered <= FALSE"]
assume:
  quiet-type-1: "kind = 2 + !chatty"
diagrams:
  pse:
    side: pse
    timers: { tinrush_timer: T_INRUSH, tlim_timer: T_LIM, ted_timer: T_ED }
    states:
      IDLE:
        do: [switch_off, "lamp <= dark"]
        exits: [{ may: UCT, to: POWER_UP }]
      POWER_UP:
        do: ["powered <= TRUE", start tinrush_timer]
        exits: [{ when: tinrush_timer_done, to: POWER_ON }]
      POWER_ON:
        do: ["lamp <= green"]
        exits:
          - { may: UCT, to: SHORT }
          - { may: chatty, to: IDLE, unreached: only a log has it }
      SHORT:
        do: [start tlim_timer]
        exits: [{ when: tlim_timer_done, to: ERROR_DELAY }]
      ERROR_DELAY:
        do: [switch_off, "lamp <= red", start ted_timer]
        exits: [{ when: ted_timer_done, to: IDLE }]
properties:
  ready-in-time: { says: It is ready in time., when: pse.POWER_UP, then: in_use, within: T_READY, clause: 1.1 }
  short-is-cut: { says: A short is cut., when: pse.SHORT, then: "!powered", within: T_LIM.max, clause: 1.2 }
  waits: { says: It waits after a fault., when: pse.ERROR_DELAY, then: powered, not_before: T_ED.min, clause: 1.3 }
  idle-is-off: { says: An idle port is off., when: pse.IDLE, always: "!powered * !tinrush_timer_done + !powered", guard: true }
  fault-ends-in-delay: { says: The wait can be seen., reachable: "pse.ERROR_DELAY * !ted_timer_done", settled: true, guard: true }
  no-deadlock: { says: It never stops., rest: pse.ERROR_DELAY }
scenarios:
  both: { for: { kind: all } }
matrices:
  power: { scenario: both, rows: [kind], columns: [chatty], when: in_use, show: powered }
events:
  power_up: {}
  power_on: {}
  short: {}
  power_off: { fields: { reason: [fault, admin] } }
  level: { fields: { voltage: voltage } }
  draw: { fields: { power: power } }
  status: { fields: { lamp: [dark, green, red] } }
registers:
  cut_at: { type: time }
observations:
  power_up:
    becomes: powered
    rules:
      - { rule: back-off, require: "!too_soon", message: too soon }
  power_on: { becomes: in_use }
  short: { becomes: pse.SHORT }
  cut:
    event: power_off
    is: { reason: fault }
    becomes: "!powered"
    from: pse.SHORT
    remember: ["cut_at <= event.time"]
  turned_off: { event: power_off, is: { reason: admin }, becomes: "!powered", from: pse.POWER_ON }
  level:
    views: [main]
    rules:
      - { rule: V_CLASS, require: "event.voltage >= V_CLASS.min * event.voltage <= V_CLASS.max", message: "{event.voltage}" }
  draw:
    rules:
      - { rule: overload, when: in_use, require: "event.power <= 10W", message: too much }
  status:
    rules:
      - { rule: lamp-shows, require: "event.lamp = lamp", message: wrong lamp }
averages:
  mean: { of: draw.power, width: T_WINDOW, opens: power_on, closes: short }
views:
  main: { for: { kind: all, chatty: all } }
budget:
  rule:
    supplied: "p + r * (p / v)^2"
    need: supplied
    allocation: allocated(measured)
    tolerance: 1mW
  changes:
    heating:
      cases: [{ pse: 3, pairs: 2, class: 1..2 }]
      power: { min: 3W, max: P_CLASS(class) }
      voltage: 50V
      resistance: 10ohm
      resistance_after: "r * 1.2"
  figures:
    top: { gives: power, is: "allocated(P_CLASS(2))" }
