# How the Physical Layer events of a log bind to the diagrams, and the rules on their fields.
format: 1
parameters:
  N_CLASS_BY_TYPE:
    about: highest Class that a PSE of each Type can grant
    side: pse
    table: { 1: 3, 2: 4, 3: 6, 4: 8 }
    clause: classification
    confidence: sourced
    source: evampire

formulas:
  class_may_follow:
    about: >-
      1 if a PSE that has read one Class can report power for another, and 0 if not. Class 0 has the power of Class 3, a
      PSE may demote down to that, and a first reading of 4 may turn out to be a higher Class.
    side: pse
    of: { read: number, powered: number }
    gives: number
    is: >-
      if(powered = read, 1, if(min(read, powered) >= 1, if(min(read, powered) <= 2, 0, if(read = 4, 1, if(powered < read, 1, 0))),
      if(read = 0, if(powered = 3, 1, 0), if(read >= 3, 1, 0))))
    confidence: computed

registers:
  log_class_read: { about: the Class that the PSE has read and not yet powered, type: number }
  log_class_asked: { about: the same for the PD that has power, type: number }
  log_class_read_at: { about: when the PSE last reported a Class that it had read, type: time }
  log_no_class: { about: "never set, so that what is given its value is forgotten", type: number }
  log_signature: { about: the highest signature that the latest class event can have shown, type: number }
  log_most_allocated: { about: the highest allocation since the PD was found, type: power }

definitions:
  slack_time: { about: how far two timestamps can be from each other's truth, is: "sum(event.uncertainty, event.uncertainty)" }
  short_lived: "known(log_powered_at) * diff(event.time, log_powered_at) <= T_LOOP"
  class_read_with_this:
    about: a Class result has this event's timestamp or is of its poll, so either can have come first
    is: "known(log_class_read_at) * diff(event.time, log_class_read_at) <= event.uncertainty"
  class_read_lately:
    about: after any longer, the PSE has classified again, whether the log shows that or not
    is: "known(log_class_read_at) * diff(event.time, log_class_read_at) <= sum(T_PON.max, slack_time)"
  at_pd: "known(event.at) * event.at = pd"
  peak_allowed: { about: the highest peak at the PD, is: "max(P_PEAK_PD(pse_assigned_class), with_peaks(min(log_granted, peak_deliverable)))" }
  peak_deliverable: { about: no grant raises what the worst cable can carry, is: "if(pse_type = 1, P_PEAK_PD(3), 80W)" }
  class_grantable:
    about: the most that LLDP can have granted unseen
    is: "min(if(pd_class = 0, 3, pd_class), N_CLASS_BY_TYPE(pse_type))"
  reading_grantable:
    is: "if(at_pd * !(class_grantable in {6, 8}), P_PEAK_PD(class_grantable), worst_at_pse(P_PEAK_PD(class_grantable), pse_type))"
  reading_of_class_3: { about: the most that a reading can be with no more than Class 3 power, is: "worst_at_pse(P_PEAK_PD(3), 1)" }
  drew_within_allocation: "known(log_most_allocated) * log_most_drawn <= log_most_allocated"
  reading_allowed:
    about: the same where the reading is taken; Class 6 and 8 may also use what the cable does not lose
    is: "if(at_pd * !(pse_assigned_class in {6, 8}), peak_allowed, worst_at_pse(peak_allowed, pse_type))"
  reported_class_fits:
    about: a PSE may report the Class 0 or the Class 4 that it read where it assigns Class 3 power
    is: >-
      event.class = pse_allocated_pwr + pse_class = 3 * event.class in {0, 3} * (pse_allocated_pwr = 0 + pd_class = 0)
      + pse_allocated_pwr = 0 * event.class = 4 * pd_class >= 4 * class_num_events = 1 * (!known(log_signature) + log_signature = 4)
  reported_class_was_read:
    about: after one event in a grey zone a PSE may report either neighbour, whatever Class the PD claims
    is: >-
      known(log_class_current) * log_class_events = 1 * lowest_reading(log_class_current) < highest_reading(log_class_current)
      * (event.class = lowest_reading(log_class_current) + event.class = highest_reading(log_class_current))
  class_granted:
    about: one event grants no more than Class 3, whatever Class the PSE reports
    is: "if(log_class_events != 1, log_class, if(known(log_class), min(log_class, 3), 3))"
  others_allocated: "diff(total(log_allocation), if(known(log_allocation), log_allocation, 0W))"
  lowest_voltage: "diff(event.voltage, if(known(event.tolerance), event.tolerance, 0V))"
  highest_voltage: "sum(event.voltage, if(known(event.tolerance), event.tolerance, 0V))"
  lowest_current: "diff(event.current, if(known(event.current_tolerance), event.current_tolerance, 0A))"
  highest_current: "sum(event.current, if(known(event.current_tolerance), event.current_tolerance, 0A))"
  in_signature_$: { each: 1..4, is: "highest_current >= I_CLASS_PD($).min * lowest_current <= I_CLASS_PD($).max" }

observations:
  detect_start: { views: [physical], side: pse, afresh: true, becomes: detecting }
  detect_valid:
    event: detect_done
    views: [physical]
    side: pse
    is: { result: valid }
    afresh: true
    becomes: "signature = valid"
    rules:
      - rule: R_REJECT
        require: "event.resistance >= R_REJECT.min * event.resistance <= R_REJECT.max"
        message: "the PSE accepted a signature of {event.resistance}; it must reject one below {R_REJECT.min} or above {R_REJECT.max}"
        clause: PSE detection
        confidence: sourced
        source: evampire and TI TPS23861
    remember:
      - log_detections <= sum(log_detections, 1)
      - log_found_at_once <= log_found_at_once * (log_mps_drops = 0 + log_detections > 1 + diff(sum(event.time, slack_time), log_off_at) < T_REPLUG)
      - forget log_bad_current
      - forget log_class_current
      - log_class_events <= 0
      - forget log_signature
      - log_class_read <= if(!known(event.class) * class_read_with_this, log_class_read, event.class)
      - log_class_read_at <= if(known(event.class), event.time, log_class_read_at)
      - forget log_most_allocated
  detect_invalid:
    event: detect_done
    views: [physical]
    side: pse
    is: { result: invalid }
    afresh: true
    becomes: "signature = invalid"
    rules: &must_accept
      - rule: R_ACCEPT
        require: "event.resistance < R_ACCEPT.min + event.resistance > R_ACCEPT.max"
        message: "the PSE did not accept a signature of {event.resistance}; it must accept {R_ACCEPT.min} to {R_ACCEPT.max}"
        clause: PSE detection
        confidence: sourced
        source: evampire and TI TPS23861
    remember: ["log_detections <= 0", forget log_class_read]
  detect_open:
    event: detect_done
    views: [physical]
    side: pse
    is: { result: open }
    afresh: true
    becomes: "signature = open"
    rules: *must_accept
    remember: ["log_detections <= 0", "log_mps_drops <= 0", forget log_class_read]
  class_reported:
    event: class_result
    views: [physical]
    side: pse
    rules:
      # A driver can print the Class that was read after the power that followed it.
      - rule: class-agreement
        when: "log_detections = 0 * diff(event.time, log_on_at) <= sum(T_PON.max, slack_time)"
        require: "class_may_follow(event.class, log_class) = 1"
        message: "the PSE reports Class {log_class} after reading Class {event.class}"
        clause: classification
        confidence: sourced
        source: evampire
    remember:
      # Of two different results in one poll either can be the last, so neither binds.
      - log_class_read <= if(class_read_with_this * known(log_class_read) * log_class_read != event.class, log_no_class, event.class)
      - log_class_read_at <= event.time

  class_event:
    views: [physical]
    side: pse
    becomes: at_class_voltage
    shows: { signature: pd_sig }
    rules:
      - rule: class-signature
        side: pd
        require: "event.signature = pd_sig"
        message: "the PD shows signature {event.signature}; its Class and the events so far call for {pd_sig}"
        clause: PD classification
        confidence: sourced
        source: evampire
      - rule: [I_CLASS, class-signature]
        side: pd
        when: "event.current < I_CLASS_LIM.min"
        require: "pd_sig >= lowest_reading(event.current) * pd_sig <= highest_reading(event.current)"
        message: "the PD draws {event.current}; its Class and the events so far call for signature {pd_sig}"
        clause: PD classification
        confidence: sourced
        source: evampire
      - rule: I_CLASS_LIM
        side: pd
        require: "event.current < I_CLASS_LIM.min"
        message: "the PD draws {event.current}; from {I_CLASS_LIM.min} on that is no signature"
        clause: PSE classification
        confidence: sourced
        source: evampire
      - rule: I_CLASS_PD
        side: pd
        severity: warning
        doubts: [pd_class, pd_type]
        require: "lowest_reading(event.current) = highest_reading(event.current)"
        message: "{event.current} lies in a grey zone, where the PSE may read either neighbouring signature"
        clause: PD classification
        confidence: sourced
        source: evampire
    remember:
      - log_bad_current <= if(known(event.current) * event.current >= I_CLASS_LIM.min, event.current, log_bad_current)
      - log_class_current <= event.current
      - log_signature <= if(known(event.signature), event.signature, highest_reading(event.current))
      - log_class_events <= sum(log_class_events, 1)
  mark_event: { views: [physical], side: pse, becomes: at_mark_voltage }
  class_pause: { event: class_reset, views: [physical], side: pse, optional: true, becomes: "pse_c33.CLASS_PAUSE * v_port = 0" }

  power_up:
    views: [physical]
    side: pse
    becomes: pi_powered
    rules:
      - &assigned_class
        rule: class-agreement
        require: reported_class_fits + reported_class_was_read
        message: "the PSE reports Class {event.class}; its class events assign Class {pse_allocated_pwr}"
        clause: classification
        confidence: sourced
        source: evampire
      # This rests on no earlier line, so it holds where lines are lost too.
      - &class_of_type
        rule: class-agreement
        when: "event.class > 4"
        require: "event.class <= N_CLASS_BY_TYPE(pse_type)"
        message: "the PSE reports Class {event.class}, which a Type {pse_type} PSE cannot grant"
        clause: classification
        confidence: sourced
        source: evampire
      - &class_as_read
        rule: class-agreement
        when: class_read_lately
        require: "class_may_follow(log_class_read, event.class) = 1"
        message: "the PSE reports Class {event.class} after reading Class {log_class_read}"
        clause: classification
        confidence: sourced
        source: evampire
      - rule: I_CLASS_LIM
        when: known(log_bad_current)
        require: FALSE
        message: "the PSE applies power after a class current of {log_bad_current}, which ends classification"
        clause: PSE classification
        confidence: sourced
        source: evampire
      - rule: T_ED
        require: "sum(diff(event.time, log_cut_at), slack_time) >= T_ED.min"
        message: "wait after a fault lasted {diff(event.time, log_cut_at)}; allowed at least {T_ED.min}"
        clause: PSE output
        confidence: sourced
        source: evampire
    remember:
      - log_powered_at <= event.time
      - log_pairs <= event.pairs
      - log_detections <= 0
      - log_fault_seen <= FALSE
      - forget log_cut_at
      - forget log_short_at
      - log_granted <= 0W
      - log_negotiated <= FALSE
      - forget log_on_at
      - forget log_most_drawn
      - forget log_last_drawn
  power_on:
    views: [physical]
    side: pse
    becomes: pse_on
    shows: { class: pse_allocated_pwr }
    rules:
      - *assigned_class
      - *class_of_type
      - *class_as_read
      - rule: supply-not-oversubscribed
        when: "!allocate_logged"
        require: "sum(diff(total(log_least_budget), if(known(log_least_budget), log_least_budget, 0W)), least_budget) <= log.supply"
        message: "Class {event.class} needs {least_budget}; the other ports hold at least {total(log_least_budget)} of a {log.supply} supply"
        clause: PSE power management
        confidence: reconstructed
    remember:
      - log_powered_at <= if(known(log_powered_at) * !known(log_on_at), log_powered_at, event.time)
      - log_on_at <= event.time
      - forget log_short_at
      - log_mps_drops <= if(known(log_class) * known(event.class) * log_class != event.class, 0, log_mps_drops)
      - log_class <= event.class
      - log_class_asked <= if(class_read_lately, log_class_read, log_no_class)
      - forget log_class_read
      - log_pairs <= if(known(event.pairs), event.pairs, log_pairs)
      - log_least_budget <= least_budget
      - log_detections <= 0
  denied:
    views: [physical]
    side: pse
    becomes: pse_denies
    from: "!pse_on"
    remember: ["log_detections <= 0", forget log_class_read]
  withdrawn: { event: denied, views: [physical], side: pse, optional: true, becomes: pse_denies, from: pse_on }

  mps_absent: { views: [physical], side: pd, becomes: mps_monitor.DETECT_MPS, from: mps_monitor.MONITOR_MPS }
  mps_present: { views: [physical], side: pd, becomes: mps_monitor.MONITOR_MPS, from: mps_monitor.QUALIFY_MPS }
  mps_first_seen: { event: mps_present, views: [physical], side: pd, optional: true, becomes: pse_on }
  mps_still_seen:
    event: mps_present
    views: [physical]
    side: pd
    while: mps_monitor.MONITOR_MPS

  overload: { event: fault, views: [physical], is: { kind: overload }, becomes: fault.OVERLOAD }
  short: { event: fault, views: [physical], is: { kind: short }, becomes: fault.SHORT, remember: ["log_short_at <= event.time"] }
  brown_out: { event: fault, views: [physical], is: { kind: brownout }, becomes: fault.BROWN_OUT }
  inrush_failed: { event: fault, views: [physical], is: { kind: inrush }, optional: true, becomes: pse_in_error, from: fault.INRUSH }
  inrush_failing: { event: fault, views: [physical], is: { kind: inrush }, optional: true, becomes: fault.INRUSH }
  start_failed:
    event: fault
    views: [physical]
    is: { kind: inrush }
    with: [kind]
    while: "!pi_powered"
    rules:
      - rule: start-fault
        severity: warning
        rank: 49
        require: "pi_powered + pse_in_error"
        message: "the PSE reports a failed start although it had not applied power; it may have been asked to power a PD that it then did not find"
        confidence: assumed
  fault_reported:
    event: fault
    views: [physical]
    becomes: fault.OTHER
    remember: ["log_fault_seen <= TRUE"]
  fault_cleared: { views: [physical], becomes: fault.NO_FAULT, from: pi_powered, remember: ["log_fault_seen <= FALSE", forget log_short_at] }

  power_off:
    views: [physical]
    side: pse
    remember:
      - log_found_at_once <= log_found_at_once + log_mps_drops = 0
      - log_mps_drops <= if(known(event.reason) * event.reason = mps * short_lived, sum(log_mps_drops, 1), 0)
      - log_off_at <= event.time
      - log_class_events <= 0
      - forget log_short_at
      - log_fault_seen <= FALSE
      - log_granted <= 0W
      - log_negotiated <= FALSE
      - forget log_powered_at
      - forget log_on_at
      - forget log_allocation
      - forget log_most_allocated
      - forget log_class_asked
      - forget log_signature
      - forget log_class_read
      - forget log_least_budget
      - forget log_most_drawn
      - forget log_last_drawn
    rules:
      - rule: [P_CLASS_PD, budget-covers-draw]
        side: pd
        when: "!lldp_logged * (log_fault_seen + event.reason = fault) * class_granted <= 4"
        require: "drew_within_allocation + log_most_drawn <= worst_at_pse(P_PEAK_PD(class_granted), if(class_granted = 4, 2, 1))"
        message: "the PD drew {log_most_drawn} and was cut off; Class {class_granted} allows {P_CLASS_PD(class_granted)} until LLDP grants more"
        clause: PD power
        confidence: sourced
        source: evampire
      - rule: [P_CLASS_PD, budget-covers-draw]
        side: pd
        when: "!lldp_logged * (log_fault_seen + event.reason = fault) * log_most_drawn > reading_of_class_3 * !drew_within_allocation"
        require: "pse_type > 2 + class_num_events != 1"
        message: "the PD drew {log_most_drawn} and was cut off; one class event allows {P_CLASS_PD(3)} until LLDP grants more"
        clause: PD power
        confidence: sourced
        source: evampire
  dropped:
    event: power_off
    views: [physical]
    side: pse
    is: { reason: mps }
    becomes: "!pi_powered"
    from: "pse_on * mps_timeout"
    rules:
      - rule: [mps-keeps-power, T_MPDO_PD, T_MPS_PD]
        side: pd
        when: "short_lived * log_mps_drops > 0"
        require: "!(log_last_drawn > 0 * log_last_drawn < hold_power(1)) * !(sum(log_mps_drops, 1) = N_LOOP * log_found_at_once)"
        message: "the PD is dropped again and again while still attached: it does not keep its MPS, and the PSE is right to drop it"
        clause: PD MPS
        confidence: reconstructed
  cut:
    event: power_off
    views: [physical]
    side: pse
    is: { reason: fault }
    becomes: pse_in_error
    from: pse_on
    remember: ["log_cut_at <= event.time"]
  cut_in_inrush: { event: power_off, views: [physical], side: pse, is: { reason: fault }, optional: true, becomes: "!pi_powered", from: "!pse_on" }
  turned_off: { event: power_off, views: [physical], side: pse, is: { reason: admin }, becomes: "!pi_powered", from: "!pse_enable + pse_reset" }
  turned_off_again: { event: power_off, views: [physical], side: pse, is: { reason: admin }, with: [reason], while: "!pi_powered" }
  power_withdrawn: { event: power_off, views: [physical], side: pse, is: { reason: budget }, becomes: pse_denies, from: pse_on }

  allocate:
    views: [physical]
    side: pse
    rules:
      - rule: supply-not-oversubscribed
        require: "known(log_allocation) * event.power <= log_allocation + sum(others_allocated, event.power) <= sum(log.supply, P_LOG_ROUNDING)"
        message: "the ports' allocations add up to {sum(others_allocated, event.power)}; the supply has {log.supply}"
        clause: PSE power management
        confidence: reconstructed
      - rule: [P_CLASS, budget-covers-draw]
        when: "known(log_on_at) * event.power > 0 * lldp_logged * !log_negotiated * !measured"
        require: "!pse_on + sum(event.power, P_LOG_ROUNDING) >= P_CLASS_PD(pse_class)"
        message: "the PSE allocates {event.power}; the PD alone may draw {P_CLASS_PD(pse_class)} in Class {pse_class}"
        clause: classification
        confidence: sourced
        source: evampire
    remember:
      - log_allocation <= event.power
      - log_most_allocated <= if(known(log_most_allocated), max(log_most_allocated, event.power), event.power)
  granted_by_$: { each: [cdp, lldp_med], event: $, views: [physical], remember: [forget log_most_allocated] }
  draw:
    views: [physical]
    side: pd
    rules:
      - rule: T_LIM
        side: pse
        when: "!power_off_logged * event.power > hold_power(4)"
        require: "diff(event.time, log_short_at) <= sum(T_LIM.max, slack_time)"
        message: "the port still supplies {event.power} {diff(event.time, log_short_at)} after a short; allowed at most {T_LIM.max}"
        clause: PSE output
        confidence: sourced
        source: evampire
      - rule: [T_DELAY, inrush-before-load]
        when: "known(log_on_at) * sum(diff(event.time, log_powered_at), slack_time) < T_DELAY.min * log_powered_at < log_on_at"
        require: "event.power <= if(at_pd, P_PEAK_PD(3), worst_at_pse(P_PEAK_PD(3), 1))"
        message: "the PD draws {event.power} only {diff(event.time, log_powered_at)} after power-up; allowed Class 3 power until {T_DELAY.min}"
        clause: PD power
        confidence: sourced
        source: evampire
      - rule: [P_CLASS_PD, budget-covers-draw]
        when: "known(log_powered_at) * (lldp_logged + pd_class <= pse_assigned_class) * event.power > P_PEAK_PD(1)"
        require: "pd_on * (!pse_on + event.power <= reading_allowed)"
        message: "the PD draws {event.power}; Class {pse_assigned_class} allows {P_CLASS_PD(pse_assigned_class)} until LLDP grants more"
        clause: PD power
        confidence: sourced
        source: evampire
      - rule: [P_CLASS_PD, budget-covers-draw]
        when: "!lldp_logged * known(log_powered_at) * event.power > P_PEAK_PD(1)"
        require: "pd_on * (!pse_on + event.power <= reading_grantable)"
        message: "the PD draws {event.power}, more than LLDP can have granted to a PD of its Class on a Type {pse_type} PSE"
        clause: PD power
        confidence: sourced
        source: evampire
      - rule: [P_CLASS_PD, budget-covers-draw]
        when: "!lldp_logged * event.power > 25W"
        require: "event.power <= worst_at_pse(P_PEAK_PD(N_CLASS_BY_TYPE(pse_type)), pse_type)"
        message: "the PD draws {event.power}; a Type {pse_type} PSE can grant no more than {P_CLASS_PD(N_CLASS_BY_TYPE(pse_type))}"
        clause: PD power
        confidence: sourced
        source: evampire
      - rule: [P_CLASS_PD, budget-covers-draw]
        when: "log_class_asked <= 3"
        require: "event.power <= if(at_pd, P_PEAK_PD(log_class_asked), worst_at_pse(P_PEAK_PD(log_class_asked), 1))"
        message: "the PD draws {event.power}; it was read as Class {log_class_asked}, which allows {P_CLASS_PD(log_class_asked)}"
        clause: PD power
        confidence: sourced
        source: evampire
      # The margin is taken twice: for the PD's peaks, and for what they lose in the cable.
      - rule: [P_CLASS_PD, budget-covers-draw]
        when: "!lldp_logged * !measured * known(log_on_at) * log_most_allocated > 0 * event.power > reading_of_class_3"
        require: "event.power <= with_peaks(with_peaks(log_most_allocated))"
        message: "the PD draws {event.power}; the PSE has allocated {log_most_allocated}"
        clause: PD power
        confidence: sourced
        source: evampire
    remember:
      - log_last_drawn <= event.power
      - log_most_drawn <= if(!known(log_on_at), log_most_drawn, if(known(log_most_drawn), max(log_most_drawn, event.power), event.power))
  level:
    views: [physical]
    side: pse
    rules:
      - rule: V_CLASS
        when: "event.kind = class"
        require: "highest_voltage >= V_CLASS.min * lowest_voltage <= V_CLASS.max"
        message: "class event voltage was {event.voltage}; allowed {V_CLASS.min} to {V_CLASS.max}"
        clause: PSE classification
        confidence: sourced
        source: evampire
      - rule: V_MARK
        when: "event.kind = mark"
        require: "highest_voltage >= V_MARK.min * lowest_voltage <= V_MARK.max"
        message: "mark event voltage was {event.voltage}; allowed {V_MARK.min} to {V_MARK.max}"
        clause: PSE classification
        confidence: sourced
        source: evampire
      - rule: V_PORT
        when: "event.kind = power"
        require: "highest_voltage >= V_PORT(pse_type).min * lowest_voltage <= V_PORT(pse_type).max"
        message: "port voltage was {event.voltage}; allowed {V_PORT(pse_type).min} to {V_PORT(pse_type).max}"
        clause: PSE output
        confidence: sourced
        source: evampire
      - rule: I_CLASS_PD
        side: pd
        when: "event.kind = class * lowest_current > I_CLASS_PD(0).max"
        require: "in_signature_1 + in_signature_2 + in_signature_3 + in_signature_4"
        message: "class current was {event.current}, which is within no signature's range for a PD"
        clause: PD classification
        confidence: sourced
        source: evampire
      - rule: I_INRUSH
        when: "event.kind = inrush"
        require: "lowest_current <= I_INRUSH(pse_allocated_pwr).max"
        message: "inrush current was {event.current}; allowed at most {I_INRUSH(pse_allocated_pwr).max}"
        clause: PSE output
        confidence: sourced
        source: evampire
