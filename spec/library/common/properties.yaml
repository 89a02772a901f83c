# Properties of one port that hold in every edition.
format: 1
definitions:
  pse_class: { about: Class 0 has the power of Class 3, is: "if(pse_allocated_pwr = 0, 3, pse_allocated_pwr)" }
  pd_class_limit: { side: pd, is: "if(pd_on, P_CLASS_PD(pd_max_power), 0W)" }
  pd_request: "if(pd_class = 0, 3, pd_class)"
  power_for_pd: { about: "the PSE has the PD's power, or enough to demote it", is: "pse_avail_pwr >= min(pd_request, 3)" }
  at_class_voltage: "v_port = V_CLASS.min * !pi_powered"
  at_mark_voltage: "v_port = V_MARK.min * !pi_powered"

properties:
  class-agreement:
    says: Once powered, both ends hold the same assigned Class, demotion included.
    scenarios: [power-up, options, faults]
    only: "class_num_events > 0"
    settled: true
    when: "pse_on * pd_on"
    always: "pse_class = pse_assigned_class"
    clause: classification
    confidence: reconstructed
  grants-what-it-can:
    says: The PD gets the Class it asks for, or else the highest of Class 3, 4 and 6 that the PSE has power for.
    scenarios: [power-up, options]
    only: "pse_type >= 3 + class_num_events = pse_type"
    when: pi_powered
    always: >-
      pse_class = if(pd_request <= pse_avail_pwr, pd_request, if(pse_avail_pwr >= 6, 6, if(pse_avail_pwr >= 4, 4, 3)))
      * pse_class <= pse_avail_pwr
    clause: classification
    confidence: reconstructed
  inrush-before-load:
    says: The PD takes no more than Class 3 power until the PSE has left POWER_UP.
    scenarios: [power-up, options, faults]
    when: "pi_powered * !pse_on * pd_on"
    always: "pd_max_power <= 3"
    clause: PD power
    confidence: reconstructed
  powers-up:
    says: A valid PD, with power available and no fault, is powered within T_POWERS_UP by a PSE that does not dawdle.
    scenarios: [prompt]
    only: "power_for_pd * (class_num_events < 2 + pse_avail_pwr >= pd_request)"
    when: "!pse_on"
    then: "pse_on * pd_on"
    within: T_POWERS_UP
    clause: PSE output
    confidence: reconstructed
  denies-without-power:
    says: A PSE that has less than Class 3 power, and less than the PD asks for, never powers it.
    scenarios: [power-up]
    only: "!power_for_pd"
    when: "signature = valid"
    always: "!pi_powered"
    clause: classification
    confidence: reconstructed
  powers-only-valid:
    says: The PSE never powers a PD whose signature it must reject.
    scenarios: [detection]
    only: "pd_detection in {too_low, too_high}"
    when: "signature != none"
    always: "signature = invalid * !pi_powered"
    clause: detection
    confidence: reconstructed
  grey-detection-either-way:
    says: A PSE may power a PD whose signature lies in a grey zone.
    scenarios: [detection]
    only: "pd_detection in {grey_low, grey_high}"
    reachable: pse_on
    clause: detection
    confidence: reconstructed
  grey-reading-is-safe:
    says: Whichever way the PSE reads a class current in the grey zone above a PD's range, it covers the PD's Class.
    scenarios: [grey-zones]
    only: "pd_class > 0"
    settled: true
    when: "pse_on * pd_on"
    always: "pse_class >= pse_assigned_class"
    clause: classification
    confidence: reconstructed
  backs-off:
    says: After a failed detection on Alternative B, the PSE waits T_DBO before the next.
    scenarios: [detection]
    only: "pse_alternative = b * pd_detection != nominal"
    when: "signature = invalid"
    then: detecting
    not_before: T_DBO.min
    clause: detection
    confidence: reconstructed
  pd-starts-afresh:
    says: When a detection begins, the PD has forgotten the class events and the power that came before.
    scenarios: [power-up, options, faults]
    settled: true
    when: detecting
    always: "!pd_on * pd_sig = 0 * pd_count_clear"
    clause: classification
    confidence: reconstructed
  mps-keeps-power:
    says: A PD that keeps its MPS is never dropped, and one that does not is dropped when T_MPDO has run out.
    scenarios: [mps]
    settled: true
    when: "!history.NEVER_ON"
    always: >-
      !history.LOST * (!pse_on + mps_current + mps_monitor.DETECT_MPS * !tmpdo_timer_done)
    clause: MPS
    confidence: reconstructed
  unplug-removes-power:
    says: Power is gone within T_MPDO of the PD's leaving a powered port, whatever state either was in.
    scenarios: [mps, faults]
    when: "pse_on * (connection.UNPLUGGED + pd_mps.GIVEN_UP)"
    then: "!pi_powered"
    within: T_MPDO.max
    clause: MPS
    confidence: reconstructed
  overload-is-cut:
    says: An overload that lasts is cut within T_CUT.
    scenarios: [faults]
    when: fault.OVERLOAD
    then: "!pi_powered"
    unless: "!fault.OVERLOAD"
    within: T_CUT.max
    clause: PSE output
    confidence: reconstructed
  short-is-cut:
    says: A short circuit that lasts is cut within T_LIM.
    scenarios: [faults]
    when: fault.SHORT
    then: "!pi_powered"
    unless: "!fault.SHORT"
    within: T_LIM.max
    clause: PSE output
    confidence: reconstructed
  failed-inrush-is-cut:
    says: A port that does not reach its voltage is cut within T_INRUSH, and never counts as on.
    scenarios: [faults]
    when: fault.INRUSH
    then: "!pi_powered"
    within: T_INRUSH.max
    clause: PSE output
    confidence: reconstructed
  waits-after-fault:
    says: After cutting power for a fault, the PSE waits T_ED before it applies power again.
    scenarios: [faults]
    when: pse_in_error
    then: pi_powered
    not_before: T_ED.min
    clause: PSE output
    confidence: reconstructed
  off-means-off:
    says: A PSE that is disabled, reset or has withdrawn power supplies none, and a PD with too low a voltage draws none.
    scenarios: [faults]
    settled: true
    when: "!pse_enable + pse_idle + below_off"
    always: "!pd_on * (pse_enable * !pse_idle + !pi_powered * !pse_on * v_port = 0)"
    clause: PSE output and PD power
    confidence: reconstructed
  no-deadlock:
    says: No deadlock, no state where time cannot pass, no endless loop in zero time.
    rest: at_rest
    confidence: reconstructed

parameters:
  T_POWERS_UP:
    about: "deadline of powers-up: a pause, the wait after the connection check, one detection, and T_PON"
    value: 1.32s
    confidence: computed
    source: 20 ms + 400 ms (T_CC2DET) + 500 ms (T_DET) + 400 ms (T_PON)
