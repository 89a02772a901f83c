# Guards of a dual-signature PD. The two pairsets share their text, so pairset a stands for both.
format: 1
inputs:
  pairset_option:
    about: in the guards, the choice that a pairset is to make
    values:
      [any, rest, invalid, pause, off_undecided, two_events, denied, early, late,
       inrush_fault, overload, short, fault, turned_off, again]

scenarios:
  pairset:
    about: one pairset, with faults, with too little power, or with a PSE that is reset
    for:
      pse_type: 4
      pse_alternative: both
      pd_type: 3
      pd_class: 3
      pd_signature: dual
      with_pairset_a: TRUE
      pd_class_a: [2, 5]
      pse_avail_a: [5, 1]
      with_pairset_faults: all
      with_management: all
    only: "with_pairset_faults = (pd_class_a = 5) * (pse_avail_a = 5 + !with_pairset_faults) * with_management = (pd_class_a = 2 * pse_avail_a = 5)"
  pairset-options:
    about: each choice that a pairset by itself can make
    for:
      with_port: FALSE
      pse_type: 4
      pse_alternative: both
      pd_type: 3
      pd_class: 3
      pd_signature: dual
      with_pairset_a: TRUE
      pd_class_a: 2
      with_pairset_faults: TRUE
      pairset_option: all

definitions:
  pairset_off: "pse_a.SIGNATURE_INVALID + pse_a.OFF + pse_a.ERROR_DELAY"
  pairset_in_trouble: "pse_a.DETECT_MPS + pse_a.DETECT_OVERLOAD + pse_a.DETECT_SHORT + pse_a.SIGNATURE_INVALID + pse_a.ERROR_DELAY"

properties:
  pairset-levels:
    says: A pairset is at the detection voltage while it detects, and at 0 V and unpowered while it is off or waits.
    scenarios: [pairset]
    always: >-
      (!(pse_a.START_DETECT + pse_a.DETECT_EVAL) + v_port_a >= V_DETECT.min * v_port_a <= V_DETECT.max * allocated_a = 0)
      * (!(pairset_off + pse_a.IDLE + pse_a.WAIT + pse_a.FINISHED) + v_port_a = 0 * !powered_a * !on_a)
      * (!pse.SISM_START + reset_due)
    guard: true
    confidence: unconfirmed
  pairset-reacts-at-once:
    says: A pairset stops with its PSE and decides at once, and the PD's signature and power follow the voltage.
    scenarios: [pairset]
    settled: true
    always: >-
      pse_a.IDLE = !sism * !pse_a.CLASS_EVAL * (pd_sig_a = 0 + v_port_a = V_CLASS.min)
      * (max_power_a > 0) = (v_port_a >= V_ON_PD.max) * (assigned_a > 0) = (max_power_a > 0)
      * !(pse_a.POWER_UP * tinrush_a_timer_done)
    guard: true
    confidence: unconfirmed
  pairset-fails-only-for-cause:
    says: With no fault, a pairset gives up only for want of power or of time.
    scenarios: [pairset]
    only: "!with_pairset_faults"
    always: >-
      !pairset_in_trouble * (!pse_a.POWER_DENIED + allocated_a > avail_a)
      * (!pse_a.OFF + allocated_a > avail_a + tpon_a_timer_done)
    guard: true
    confidence: unconfirmed
  pairset-pon-runs-from-detection:
    says: T_PON after its detection, a pairset's time has run out, unless it is on or has given up.
    scenarios: [pairset]
    only: with_pairset_faults
    when: "pse_a.DETECT_EVAL * !tpon_a_timer_done"
    then: "tpon_a_timer_done + on_a + pairset_off"
    within: T_PON.max
    guard: true
    confidence: unconfirmed
  pairset-holds-$:
    says: Each time at $ on a pairset leaves the PD's current time to settle.
    scenarios: [pairset]
    only: with_pairset_faults
    when: "v_port_a = $.min * !powered_a"
    then: "v_port_a != $.min + powered_a"
    unless: pairset_off
    not_before: T_CLASS_PD.max
    guard: true
    confidence: unconfirmed
    each: [V_CLASS, V_MARK]
  pairset-mark-before-power:
    says: On a pairset too, power never follows a class event directly.
    scenarios: [pairset-options]
    only: "pairset_option = any"
    when: "v_port_a = V_CLASS.min"
    then: powered_a
    unless: "v_port_a = V_MARK.min"
    not_before: T_HORIZON
    guard: true
    confidence: unconfirmed
  pairset-drops-without-mps:
    says: A pairset whose MPS stays away loses power within T_MPDO.
    scenarios: [pairset]
    only: with_pairset_faults
    when: pse_a.DETECT_MPS
    then: pse_a.OFF
    unless: pse_a.POWER_ON
    within: T_MPDO.max
    clause: Table 145-16
    confidence: unconfirmed
  pairset-keeps-through-gap:
    says: A pairset keeps its power through a gap in the MPS that is shorter than T_MPDO.
    scenarios: [pairset]
    only: with_pairset_faults
    when: pse_a.DETECT_MPS
    then: "!powered_a"
    unless: pse_a.POWER_ON
    not_before: T_MPDO.min
    clause: Table 145-16
    confidence: unconfirmed
  pairset-faults-are-cut:
    says: An overload or a short circuit on a pairset leads to the error delay in time.
    scenarios: [pairset]
    only: with_pairset_faults
    when: "pse_a.DETECT_OVERLOAD + pse_a.DETECT_SHORT"
    then: pse_a.ERROR_DELAY
    within: "max(T_CUT.max, T_LIM.max)"
    clause: Table 145-16
    confidence: unconfirmed
  pairset-rides-through:
    says: Neither an overload nor a short circuit on a pairset is cut before its least time.
    scenarios: [pairset]
    only: with_pairset_faults
    when: "pse_a.DETECT_OVERLOAD + pse_a.DETECT_SHORT"
    then: "!powered_a"
    not_before: "min(T_CUT.min, T_LIM.min)"
    clause: Table 145-16
    confidence: unconfirmed
  pairset-waits-after-fault:
    says: After a fault, a pairset waits T_ED before it counts as finished.
    scenarios: [pairset]
    only: with_pairset_faults
    when: pse_a.ERROR_DELAY
    then: "!pse_a.ERROR_DELAY"
    not_before: T_ED.min
    clause: Table 145-16
    confidence: unconfirmed
  pairset-resets-pd:
    says: A pairset that is turned off stays at the reset voltage for T_RESET before it counts as finished.
    scenarios: [pairset]
    only: with_pairset_faults
    when: pse_a.OFF
    then: "!pse_a.OFF"
    not_before: T_RESET.min
    clause: Table 145-14
    confidence: unconfirmed
  pairset-restarts-with-pse:
    says: A pairset that has given up starts again only once its PSE has.
    scenarios: [pairset]
    only: with_pairset_faults
    when: pairset_off
    then: pse_a.WAIT
    unless: "!sism"
    not_before: T_HORIZON
    guard: true
    confidence: unconfirmed
  pairset-has-each-option:
    says: A pairset may wait, stop after two events, turn the PD on early or late, and fail or be turned off at each stage.
    scenarios: [pairset-options]
    # The PD has not yet seen the pairset go off, so its state shows where the pairset came from.
    reachable: >-
      pairset_option = any * on_a
      + pairset_option = rest * pse_a.WAIT
      + pairset_option = invalid * pse_a.SIGNATURE_INVALID
      + pairset_option = pause * pse_a.DETECT_EVAL * tpon_a_timer_done
      + pairset_option = off_undecided * pse_a.OFF * allocated_a = 0
      + pairset_option = two_events * on_a * events_a = 2
      + pairset_option = denied * pse_a.POWER_DENIED
      + pairset_option = early * max_power_a > 0 * !tinrush_a_timer_done
      + pairset_option = late * pse_a.POWER_UP * channel_a.DOWN * tinrush_a_timer_done
      + pairset_option = inrush_fault * pse_a.ERROR_DELAY * max_power_a > 0 * !tinrush_a_timer_done
      + pairset_option = overload * pse_a.DETECT_OVERLOAD
      + pairset_option = short * pse_a.DETECT_SHORT
      + pairset_option = fault * pse_a.ERROR_DELAY * pd_a.POWERED * !tcut_a_timer_done * !tlim_a_timer_done
      + pairset_option = turned_off * pse_a.OFF * pd_a.POWERED * !tmpdo_a_timer_done
      + pairset_option = again * pse_a.IDLE * treset_a_timer_done
    guard: true
    confidence: unconfirmed
