# Legal behaviour that a user wants explained: what happens on a port, how often, the likely cause, and what to measure next.
# Each rule is a warning, and a port keeps the one of highest rank: loops, from 60 up, come before what one snapshot shows.
# A loop's rule fires at every repeat, so the one that is kept has the full count.
format: 1
include: [causes.yaml, refusals.yaml]
parameters:
  T_RECURRENCE: { about: longest time between two setbacks that count as one series, value: 10min, confidence: assumed }
  T_SLOW_RECURRENCE: { about: "the same for faults, and for N_DROPOUTS losses of power", value: 30min, confidence: assumed }
  N_SLOW_LOOP: { about: losses of power that make a loop when each comes later than T_LOOP, value: 5, confidence: assumed }

registers:
  history_on_at: { about: when the port last came on; absent while it is off, type: time }
  history_ended: { about: the latest attempt is known to be over, type: bool, initial: FALSE }
  history_cut_counted: { about: the latest attempt is counted in log_fault_cuts, type: bool, initial: FALSE }
  history_cut_at: { about: when the latest fault came, type: time }
  history_first_cut_at: { about: when the series of faults began, type: time }
  history_drops: { about: losses of power in a row with no fault, type: number, initial: 0 }
  history_brief_drops: { about: the latest of those that each came within T_LOOP of power-up, type: number, initial: 0 }
  history_drop_at: { about: when the latest of those came, type: time }
  history_first_drop_at: { about: when that series began, type: time }
  history_detected_at: { about: when the latest valid detection came, type: time }
  history_class: { about: the Class given with the latest valid detection, type: number }

definitions:
  history_anew: "known(event.anew) * event.anew"
  history_next_cut: "if(known(history_cut_at) * diff(event.time, history_cut_at) <= T_SLOW_RECURRENCE, sum(log_fault_cuts, 1), 1)"
  history_same_cut: { about: one fault may be told by several lines, is: "history_cut_counted * !history_anew" }
  history_cuts: "if(history_same_cut, log_fault_cuts, history_next_cut)"
  history_cut_span: "diff(event.time, history_first_cut_at)"
  history_cut_for_fault: "!history_cut_counted * known(event.reason) * event.reason = fault"
  history_drop_recurs: "known(history_drop_at) * diff(event.time, history_drop_at) <= T_RECURRENCE"
  history_drops_go_on: "known(history_drop_at) * diff(event.time, history_drop_at) <= T_SLOW_RECURRENCE"
  history_next_drop: "if(history_drops_go_on, sum(history_drops, 1), 1)"
  history_next_brief_drop:
    is: >-
      if(known(history_on_at) * sum(diff(event.time, history_on_at), event.uncertainty) <= T_LOOP,
      if(history_drop_recurs, sum(history_brief_drops, 1), 1), 0)
  history_drops_loop: "history_next_brief_drop >= N_LOOP + history_next_drop >= if(history_drop_recurs, N_SLOW_LOOP, N_DROPOUTS)"
  history_drop_span: "diff(event.time, history_first_drop_at)"
  history_powered_off:
    about: power goes, and neither a fault nor the switch's own choice explains it
    is: "!history_ended * !history_cut_counted * (!known(event.reason) + event.reason = mps)"
  history_seen_off:
    about: the same, in a log of states
    is: >-
      known(history_on_at) * !history_cut_counted
      + history_anew * if(known(event.cause), event.cause = underload, log_detections = 0 * !history_drop_repeated)
  history_drop_repeated: { about: one loss may be told twice, is: "known(history_drop_at) * diff(event.time, history_drop_at) < T_REPLUG" }

observations:
  # Attempts begin.
  history_detected:
    event: detect_done
    views: [physical]
    is: { result: valid }
    remember:
      - log_detections <= if(known(history_detected_at) * diff(event.time, history_detected_at) > T_RECURRENCE, 1, log_detections)
      - history_detected_at <= event.time
      - history_class <= event.class
      - history_cut_counted <= FALSE
      - history_denial_counted <= FALSE
      - history_rejections <= 0
      - forget history_on_at
  history_power_up:
    event: power_up
    views: [physical]
    remember: &powered
      - history_on_at <= if(known(history_on_at) * !history_ended, history_on_at, event.time)
      - history_ended <= FALSE
      - history_cut_counted <= FALSE
      - history_denial_counted <= FALSE
      - history_denials <= 0
      - history_rejections <= 0
      - log_detections <= 0
  history_power_on: { event: power_on, views: [physical], remember: *powered }
  history_delivering: { event: status, views: [physical], is: { state: delivering }, remember: *powered }

  # Faults, as events or as states.
  history_overload:
    event: fault
    views: [physical]
    is: { kind: overload }
    rules:
      - &overload_loop
        rule: [restart-loop, overload-loop]
        side: pd
        severity: warning
        rank: 66
        require: "history_cuts < N_LOOP"
        message: >-
          restart loop: the port faulted {history_cuts} times in {history_cut_span}, last with an overload. The PD probably draws more
          than its Class or the port's limit allows. Measure its current just before a cut, and check that it waits for its LLDP grant
        confidence: assumed
    remember: &faulted
      - history_first_cut_at <= if(history_cuts = 1 * !history_same_cut, event.time, history_first_cut_at)
      - log_fault_cuts <= history_cuts
      - history_cut_at <= event.time
      - history_cut_counted <= TRUE
      - history_drops <= 0
      - history_brief_drops <= 0
      - log_detections <= 0
      - forget history_drop_at
      - forget history_on_at
  history_short:
    event: fault
    views: [physical]
    is: { kind: short }
    rules:
      - &short_loop
        rule: [restart-loop, short-loop]
        side: link
        severity: warning
        rank: 66
        require: "history_cuts < N_LOOP"
        message: >-
          restart loop: the port faulted {history_cuts} times in {history_cut_span}, last with a short. The likely cause is a damaged or
          wet cable or plug, or the PD's input. Test the cable with the PD unplugged, then try the PD on a short cable
        confidence: assumed
    remember: *faulted
  history_failed_start:
    event: fault
    views: [physical]
    is: { kind: inrush }
    rules:
      - &failed_start
        rule: failed-start
        side: link
        severity: warning
        rank: 48
        require: FALSE
        message: >-
          the port failed to start: inrush did not end in time. The likely cause is too much capacitance or load in the PD, or a
          bad cable. Try the PD on a short cable, and measure the current in the first 75 ms
        confidence: assumed
      - &start_loop
        rule: [failed-start, restart-loop]
        side: link
        severity: warning
        rank: 66
        require: "history_cuts < N_LOOP"
        message: >-
          restart loop: power failed {history_cuts} times in {history_cut_span}, last because inrush did not end in time. The likely
          cause is too much capacitance or load in the PD, or a bad cable. Try the PD on a short cable, and measure the current in
          the first 75 ms
        confidence: assumed
    remember: *faulted
  history_fault:
    event: fault
    views: [physical]
    rules:
      - rule: restart-loop
        side: link
        severity: warning
        rank: 66
        when: "!known(event.kind) + event.kind = other"
        require: "history_cuts < N_LOOP"
        message: &keeps_faulting >-
          restart loop: power was cut for a fault {history_cuts} times in {history_cut_span}. Move the PD to another port with a
          short cable to find which part is at fault, and measure its current just before a cut
        confidence: assumed
    # A brown-out cuts no power, so only a fault of no stated kind is counted here.
    remember:
      - history_first_cut_at <= if(!known(event.kind) * history_cuts = 1 * !history_same_cut, event.time, history_first_cut_at)
      - log_fault_cuts <= if(known(event.kind), log_fault_cuts, history_cuts)
      - history_cut_at <= if(known(event.kind), history_cut_at, event.time)
      - history_cut_counted <= history_cut_counted + !known(event.kind)
  history_other_fault: { event: fault, views: [physical], is: { kind: other }, remember: *faulted }
  history_fault_cleared:
    event: fault_cleared
    views: [physical]
    remember: ["log_fault_cuts <= diff(log_fault_cuts, if(history_cut_counted, 1, 0))", "history_cut_counted <= FALSE"]
  history_state_overload: { event: status, views: [physical], is: { state: fault, cause: overload }, rules: [*overload_loop] }
  history_state_over_limit: { event: status, views: [physical], is: { state: fault, cause: limit }, rules: [*overload_loop] }
  history_state_short: { event: status, views: [physical], is: { state: fault, cause: short }, rules: [*short_loop] }
  history_state_failed_start: { event: status, views: [physical], is: { cause: inrush }, rules: [*failed_start, *start_loop] }
  history_state_fault:
    event: status
    views: [physical]
    is: { state: fault }
    rules:
      - rule: restart-loop
        side: link
        severity: warning
        rank: 66
        when: "!known(event.cause) + event.cause = unknown"
        require: "history_cuts < N_LOOP"
        message: *keeps_faulting
        confidence: assumed
      - rule: [restart-loop, port-fault]
        side: pse
        severity: warning
        rank: 66
        when: "event.cause in {voltage, thermal, hardware}"
        require: "history_cuts < N_LOOP"
        message: >-
          restart loop: the port faulted {history_cuts} times in {history_cut_span}, last with a {event.cause} fault of the switch.
          Measure its supply under load, check its cooling, and see whether the fault stays with the cable unplugged
        confidence: assumed
      - rule: [restart-loop, backfeed]
        side: link
        severity: warning
        rank: 66
        when: "event.cause = backfeed"
        require: "history_cuts < N_LOOP"
        message: >-
          restart loop: the port faulted {history_cuts} times in {history_cut_span}, last with a voltage from outside. Look for an
          injector or a PD's own adapter, and measure the cable with the switch unplugged
        confidence: assumed
    remember: *faulted

  # Power goes with no fault.
  history_power_off:
    event: power_off
    views: [physical]
    rules:
      - rule: [restart-loop, flapping]
        side: link
        severity: warning
        rank: 62
        when: "history_powered_off * !known(event.reason)"
        require: "!history_drops_loop"
        message: &flaps >-
          the port flaps: power went {history_next_drop} times in {history_drop_span}, and the log gives no reason. The likely cause
          is a loose contact, or a PD that resets or draws too little to stay on. Read the port's overload and MPS counters, and try
          the PD on a short cable
        confidence: assumed
    remember:
      - history_first_cut_at <= if(history_cut_for_fault * history_next_cut = 1, event.time, history_first_cut_at)
      - log_fault_cuts <= if(history_cut_for_fault, history_next_cut, log_fault_cuts)
      - history_cut_at <= if(history_cut_for_fault, event.time, history_cut_at)
      - history_cut_counted <= history_cut_counted + history_cut_for_fault
      - history_first_drop_at <= if(history_powered_off * !history_drops_go_on, event.time, history_first_drop_at)
      - history_brief_drops <= if(history_powered_off, history_next_brief_drop, history_brief_drops)
      - history_drops <= if(history_powered_off, history_next_drop, history_drops)
      - history_drop_at <= if(history_powered_off, event.time, history_drop_at)
      - history_ended <= TRUE
      - forget history_on_at
  history_searching:
    event: status
    views: [physical]
    is: { state: searching }
    rules:
      - { rule: [restart-loop, flapping], side: link, severity: warning, rank: 62, when: history_seen_off, require: "!history_drops_loop", message: *flaps, confidence: assumed }
      - rule: [mps-keeps-power, restart-loop]
        side: pd
        severity: warning
        rank: 63
        when: "history_seen_off * event.cause = underload"
        require: "!history_drops_loop * !(history_anew * history_drop_recurs * history_next_drop >= N_LOOP)"
        message: &loses_mps >-
          dropped for want of MPS {history_next_drop} times in {history_drop_span}. Unless it was unplugged each time, the PD draws
          too little to stay on. Measure its current while it starts and while it sleeps
        confidence: assumed
      - rule: [failed-start, no-progress]
        side: link
        severity: warning
        rank: 61
        when: "history_anew * !known(event.cause)"
        require: "log_detections < N_LOOP"
        message: >-
          the PD was detected {log_detections} times, and lost again before it had power. The likely cause is a bad cable or
          contact, or a PD that loads the port too early. Try the PD on a short cable, and measure its class current at 18 V
        confidence: assumed
    remember:
      - history_first_drop_at <= if(history_seen_off * !history_drops_go_on, event.time, history_first_drop_at)
      - history_brief_drops <= if(history_seen_off, history_next_brief_drop, history_brief_drops)
      - history_drops <= if(history_seen_off, history_next_drop, history_drops)
      - history_drop_at <= if(history_seen_off, event.time, history_drop_at)
      - history_ended <= TRUE
      - history_cut_counted <= FALSE
      - history_denial_counted <= FALSE
      - forget history_on_at
  history_disabled: { event: status, views: [physical], is: { state: disabled }, remember: ["history_ended <= TRUE", forget history_on_at] }

add:
  observations:
    detect_valid:
      rules:
        - rule: no-progress
          severity: warning
          rank: 60
          when: "diff(event.time, history_detected_at) <= T_RECURRENCE"
          require: "sum(log_detections, 1) < N_LOOP"
          message: >-
            {sum(log_detections, 1)} valid detections in a row with no power and no denial: legal, but the port makes no progress.
            Check that the port is allowed to turn on, and what Class the PSE reads
          confidence: assumed
    power_off:
      rules:
        - rule: restart-loop
          side: link
          severity: warning
          rank: 66
          when: history_cut_for_fault
          require: "history_next_cut < N_LOOP"
          message: >-
            restart loop: power was cut for a fault {history_next_cut} times in {history_cut_span}. Move the PD to another port with
            a short cable to find which part is at fault, and measure its current just before a cut
          confidence: assumed
    dropped:
      rules:
        - rule: [mps-keeps-power, restart-loop]
          side: pd
          severity: warning
          rank: 63
          when: history_powered_off
          require: "!history_drops_loop"
          message: *loses_mps
          confidence: assumed
