# A figure typed as a standard would print it.
format: 1
name: printed
parameters:
  T_DET: { value: 100 ms ± 10 %, confidence: assumed }
  T_BACKOFF: { value: 2 ± 0.5 s, confidence: assumed }
variables:
  signature: { values: [invalid, valid] }
  tries: { values: 0..3 }
  powered: {}
  reset: {}
functions:
  do_detection: ["signature ← any(valid, invalid)", Start tdet_timer]
diagrams:
  pse:
    timers: { tdet_timer: T_DET, tdbo_timer: T_BACKOFF }
    global:
      - { when: BEGIN + reset, to: IDLE }
    states:
      DETECT:
        do: |
          do_detection
          tries++
        exits: [{ when: tdet_timer_done, to: EVAL }]
      IDLE:
        do: tries ⇐ 0; powered ⇐ FALSE
        exits: [{ may: UCT, to: DETECT }]
      EVAL:
        do: |
          IF (signature = valid) THEN
            powered ⇐ TRUE
          ELSE
            IF tries + 1 > 3 THEN tries ⇐ tries - 3 END
            START tdbo_timer
          END
        exits: [{ when: tdbo_timer_done * !powered, to: DETECT }]
properties:
  retries: { says: a failed try is followed by another, when: "pse.EVAL * !powered", then: pse.DETECT, within: 2.5s }
  bounded: { says: it tries at most three times in a row, always: "tries - 1 < 3" }
