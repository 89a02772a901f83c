# Guards: properties that pin down what the diagrams do, so that a slip in an edit breaks one. See `poecheck mutate`.
# One with `guard: true` only restates the diagrams. One with a `clause` states a limit of the standard.
# Each runs in few scenarios, to keep `check` quick. These hold in every edition.
format: 1
parameters:
  T_CLASS_PD: { about: time in which the PD's class current settles, side: pd, max: 5ms, clause: PD classification, confidence: sourced, source: evampire }
  T_HORIZON: { about: how long a guard on the order of two things watches for the wrong one, value: 60s, confidence: assumed }

definitions:
  guarded_pair: { about: a Class 2 PD on a PSE of its own Type, is: "pd_class = 2 * pd_type = pse_type" }
  guarded_run: { about: a PSE with all its power and a PD of its own Type, is: "usual_pse * pd_type = pse_type * pd_class in {2, 4, 8}" }

properties:
  port-levels:
    says: The port is at the detection voltage while it detects, with no result yet, and at 0 V while it is idle.
    scenarios: [options, detection, faults]
    always: >-
      (!detecting + v_port >= V_DETECT.min * v_port <= V_DETECT.max * signature = none * pse_allocated_pwr = 0 * !reset_due)
      * (!pse_idle + v_port = 0 * !detecting) * (!at_class_voltage + reset_due)
    guard: true
    confidence: reconstructed
  detects-first:
    says: From idle, there is no detection result without a detection.
    scenarios: [detection]
    when: "pse_idle * signature = none"
    then: "signature != none"
    unless: detecting
    not_before: T_HORIZON
    guard: true
    confidence: reconstructed
  class-current-settles:
    says: The PSE leaves the PD's class current time to settle before it reads it.
    scenarios: [prompt]
    only: guarded_run
    when: "at_class_voltage * !class_read"
    then: class_read
    not_before: T_CLASS_PD.max
    clause: PD classification
    confidence: reconstructed
  mark-before-power:
    says: Power never follows a class event directly.
    scenarios: [prompt, options]
    only: "pd_type = pse_type * pd_class in {2, 4, 8}"
    when: at_class_voltage
    then: pi_powered
    unless: "!at_class_voltage * !pi_powered"
    not_before: T_HORIZON
    guard: true
    confidence: reconstructed
  pon-runs-from-detection:
    says: T_PON after a valid detection, the port is on or its time has run out.
    scenarios: [power-up]
    only: guarded_run
    when: "signature = valid * !pse_on * !tpon_timer_done"
    then: "pse_on + tpon_timer_done + signature != valid"
    within: T_PON.max
    guard: true
    confidence: reconstructed
  inrush-outlasts-pd:
    says: At every power-up the PSE allows inrush for as long as a PD may take over it.
    scenarios: [faults]
    only: "guarded_pair * with_unplug"
    when: pi_powered
    then: pse_on
    unless: "!pi_powered"
    not_before: T_INRUSH_PD.max
    clause: PSE output and PD power
    confidence: reconstructed
  pd-follows-voltage:
    says: The PD shows a class signature only at class voltage, is on exactly at full voltage, and has no Class once reset.
    scenarios: [prompt, faults]
    settled: true
    always: "(pd_sig = 0 + v_port >= V_CLASS.min * v_port <= V_CLASS.max) * pd_on = power_received * (!below_reset + pse_assigned_class = 0)"
    guard: true
    confidence: reconstructed
  reaches-full-power:
    says: A PD can get to the whole power of its assigned Class, even from a PSE that does not classify.
    scenarios: [power-up]
    only: "pd_type = pse_type * (usual_pse + class_num_events = 0 * pse_avail_pwr = 3)"
    reachable: "pse_on * pd_on * pd_max_power = pse_assigned_class"
    guard: true
    confidence: reconstructed
  pd-may-turn-on-early:
    says: The PD may pass its turn-on voltage before the inrush period ends.
    scenarios: [prompt]
    only: guarded_run
    reachable: "pd_on * !tinrush_timer_done"
    guard: true
    confidence: reconstructed
  pd-may-turn-on-late:
    says: The PD may pass its turn-on voltage some time after power is applied.
    scenarios: [prompt]
    only: guarded_run
    settled: true
    reachable: "pi_powered * !pd_on"
    guard: true
    confidence: reconstructed
  monitors-follow-port:
    says: The inrush, MPS and fault monitors run exactly while they have something to watch, and start afresh each time.
    scenarios: [faults, mps]
    settled: true
    always: >-
      pi_powered = inrush_monitor.MONITOR_INRUSH * (pi_powered + !tinrush_timer_done * !tmpdo_timer_done)
      * pse_on = !mps_monitor.IDLE_MPS * (!pse_on + mps_current = !mps_monitor.DETECT_MPS)
      * (pse_on * (overloaded + fault.SHORT)) = !fault_monitor.MONITOR * (pd_on + pd_mps.STEADY)
    guard: true
    confidence: reconstructed

  mps-pulse-counts:
    says: An MPS pulse lasts as long as the PSE may need to accept it.
    scenarios: [mps]
    only: guarded_pair
    when: pd_mps.PULSE
    then: pd_mps.GAP
    unless: "!pd_on"
    not_before: T_MPS.min
    clause: PD MPS
    confidence: reconstructed
  mps-gap-ends:
    says: A gap in the MPS ends in a pulse.
    scenarios: [mps]
    only: guarded_pair
    when: pd_mps.GAP
    then: mps_current
    unless: "!pd_on"
    within: T_MPDO.max
    clause: PD MPS
    confidence: reconstructed
  mps-may-pulse:
    says: The PSE may take a while over a pulse.
    scenarios: [mps]
    only: guarded_pair
    settled: true
    reachable: "mps_monitor.QUALIFY_MPS * pd_mps.PULSE"
    guard: true
    confidence: reconstructed
  mps-may-resume:
    says: After a pulse the PD may draw steadily again.
    scenarios: [mps]
    only: guarded_pair
    reachable: "history.BEEN_ON * pd_on * pd_mps.STEADY * tmps_pd_timer_done"
    guard: true
    confidence: reconstructed
  mps-may-end:
    says: A PD can have its power removed by giving up its MPS.
    scenarios: [mps]
    only: guarded_pair
    reachable: "history.PD_LEFT * connection.PLUGGED * !pi_powered"
    guard: true
    confidence: reconstructed

  rides-through-faults:
    says: Neither an overload nor a short circuit is cut before its least time.
    scenarios: [faults]
    only: "guarded_pair * with_faults * pse_type = 1"
    when: "!fault_monitor.MONITOR"
    then: fault_monitor.CUT
    unless: fault_monitor.MONITOR
    not_before: "min(T_CUT.min, T_LIM.min)"
    clause: PSE output
    confidence: reconstructed
  fault-starts-delay:
    says: A fault that the PSE has found leads at once to the error delay.
    scenarios: [faults]
    only: "guarded_pair * with_faults"
    when: "pse_error * pi_powered"
    then: pse_in_error
    within: 0ms
    guard: true
    confidence: reconstructed
  error-delay-ends:
    says: The error delay ends with T_ED, and a new power-up clears it.
    scenarios: [faults]
    only: "guarded_pair * with_faults"
    settled: true
    when: "pse_in_error + pi_powered"
    always: "!ted_timer_done * ted_due = pse_in_error"
    guard: true
    confidence: reconstructed
  may-wait-out-error-delay:
    says: A PSE may stay idle for the whole error delay.
    scenarios: [faults]
    only: "guarded_pair * with_faults"
    reachable: "pse_in_error * ted_timer_done"
    guard: true
    confidence: reconstructed
  may-detect-in-error-delay:
    says: A PSE may detect while the error delay runs.
    scenarios: [faults]
    only: "guarded_pair * with_faults"
    reachable: "detecting * ted_due * !ted_timer_done"
    guard: true
    confidence: reconstructed
  may-deny-after-detection:
    says: Management may refuse power before classification.
    scenarios: [faults]
    only: with_management
    reachable: "pse_denies * v_port = V_DETECT.max"
    guard: true
    confidence: reconstructed
  may-deny-after-classification:
    says: Management may refuse power after the last class event.
    scenarios: [faults]
    only: with_management
    reachable: "pse_denies * at_mark_voltage * !ted_due"
    guard: true
    confidence: reconstructed
  may-withdraw-power:
    says: Management may withdraw power from a port that is on.
    scenarios: [faults]
    only: with_management
    reachable: "pse_denies * pse_on"
    guard: true
    confidence: reconstructed
