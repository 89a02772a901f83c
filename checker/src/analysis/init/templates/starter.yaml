# A small working example to replace with your own: a receiver declares a link up once the signal has been steady.
# In conditions `*` is and, `+` is or and `!` is not. In actions `<=` assigns.
format: 1
name: @NAME@
title: Link monitor

parameters:
  T_STABLE: { about: wait for a steady signal, min: 330ms, max: 1s, confidence: assumed }
  T_LINK_UP: { about: time in which the far end expects the link, value: 1.5s, confidence: assumed }
  T_GLITCH: { about: longest burst of noise that looks like a signal, value: 200ms, confidence: assumed }

variables:
  signal_ok: { about: the receiver sees a signal }
  link_up: { about: the link is reported up }

diagrams:
  link_monitor:
    title: Link monitor
    timers: { stabilize_timer: T_STABLE }
    states:
      LINK_DOWN:
        do: ["link_up <= FALSE"]
        exits: [{ when: signal_ok, to: HYSTERESIS }]
      HYSTERESIS:
        do: [start stabilize_timer]
        exits:
          - { when: "!signal_ok", to: LINK_DOWN }
          - { when: "signal_ok * stabilize_timer_done", to: LINK_UP }
      LINK_UP:
        do: ["link_up <= TRUE"]
        exits: [{ when: "!signal_ok", to: LINK_DOWN }]

  # The environment. A `may` arc is taken at any time, or never.
  line:
    title: Line
    confidence: assumed
    states:
      QUIET:
        do: ["signal_ok <= FALSE"]
        exits: [{ may: link_monitor.LINK_DOWN, to: ACTIVE }]
      ACTIVE:
        do: ["signal_ok <= TRUE"]
        exits: [{ may: UCT, to: QUIET }]

# What `poecheck check` proves of every run.
properties:
  comes-up:
    says: A steady signal brings the link up in time.
    when: signal_ok
    then: link_up
    unless: "!signal_ok"
    within: T_LINK_UP
  ignores-noise:
    says: A burst of noise does not bring the link up.
    when: "signal_ok * !link_up"
    then: link_up
    unless: "!signal_ok"
    not_before: T_GLITCH
  goes-down:
    says: With no signal the link is down, and the wait for a steady one begins anew.
    settled: true
    when: "!signal_ok"
    always: "!link_up * link_monitor.LINK_DOWN"
  no-deadlock:
    says: Something more can always happen, and nothing loops in zero time.
    rest: FALSE

# What ties a log, such as traces/example.trace, to the diagrams for `poecheck replay`.
events:
  signal: { about: a signal appears }
  link_up: { about: the link is reported up }
  link_down: { about: the link is reported down }

observations:
  signal: { becomes: signal_ok }
  link_up: { becomes: link_up }
  link_down: { becomes: "!link_up" }
