# Guards, as in common/guards.yaml, that name the states of Clause 145 and of the Clause 33 devices it meets.
format: 1
include: [dual-guards.yaml, dll-guards.yaml]

inputs:
  reset_from:
    about: in the guards, where a PSE is to break off classification with a reset
    values: [probe_event, third_probe_mark, event1, autoclass_event, mark1, event2, mark2, event3, mark3, last_mark]

scenarios:
  class-reset:
    about: each place where a PSE may reset the PD and classify again
    for:
      pse_type: 4
      pse_alternative: both
      autoclass_enable: TRUE
      pse_avail_pwr: 8
      option_class_probe: TRUE
      pd_type: 3
      pd_class: 5
      pd_autoclass_enable: TRUE
      reset_from: all
  measure-and-unplug:
    about: a measurement on 4 pairs or 2, changes of pairs after it, and unplugging in any state
    for:
      pse_type: 3
      pse_alternative: both
      autoclass_enable: TRUE
      pse_avail_pwr: 4
      pd_type: 3
      pd_class: 2
      pd_autoclass_enable: TRUE
      pd_dark: all
      pairs_wanted: all
      with_autoclass_timing: TRUE
      with_power: TRUE
      with_pair_switch: TRUE
      with_unplug: TRUE
    only: "pd_dark = (pairs_wanted = 4)"

definitions:
  pse_disabled: "pse.DISABLED + pse_c33.DISABLED"
  pse_deciding: "pse.CLASS_EVAL + pse_c33.CLASSIFICATION_EVAL"
  pd_in_mark: >-
    pd.DO_MARK_EVENT1 + pd.DO_MARK_EVENT2 + pd.DO_MARK_EVENT3 + pd.DO_MARK_EVENT4 + pd.DO_MARK_EVENT5
    + pd_c33.DO_MARK_EVENT1 + pd_c33.DO_MARK_EVENT2

properties:
  disabled-only-by-management:
    says: The PSE is disabled only on management's word, and never by a reset.
    scenarios: [prompt, options, detection, grey-zones, faults, pairset]
    when: pse_disabled
    always: "with_management * !pse_reset"
    guard: true
    confidence: reconstructed
  pse-reacts-at-once:
    says: Disabling, enabling, a reset and the decision on power take no time.
    scenarios: [prompt, faults]
    settled: true
    always: "pse_disabled = !pse_enable * !pse_reset * !pse_deciding"
    guard: true
    confidence: reconstructed
  denies-only-for-cause:
    says: Left to itself, the PSE denies power only where it has too little, and backs off only on Alternative B.
    scenarios: [prompt, options, detection]
    always: "(!pse_denies + pse_class > pse_avail_pwr) * (!pse_backs_off + pse_alternative = b)"
    guard: true
    confidence: reconstructed
  pse-starts-afresh:
    says: An idle PSE keeps nothing of the PD before, and a reset of the PD drops what classification had found.
    scenarios: [options, detection]
    always: >-
      (!(pse.IDLE * pse_c33.IDLE) + signature = none * pse_allocated_pwr = 0 * !pd_autoclass * !det_temp * !probed)
      * (!pse.CLASS_RESET + pse_allocated_pwr = 0 * probed) * (!pse.CLASS_EV1_LCE + !pd_autoclass)
    guard: true
    confidence: reconstructed
  second-detection:
    says: A 4-pair PSE that waits for its second pairset detects that pairset in time.
    scenarios: [options]
    only: "pse_type = 4 * pd_class = 0"
    when: pse.DETECT_WAIT
    then: "detecting * det_temp"
    within: T_DET2DET.max
    clause: Table 145-10
    confidence: reconstructed
  may-pause-before-classifying:
    says: A PSE may pause between detection and classification.
    scenarios: [prompt]
    only: guarded_run
    settled: true
    reachable: "signature = valid * v_port = V_DETECT.max * !tpause_timer_done"
    guard: true
    confidence: reconstructed
  may-pause-before-power:
    says: A PSE may pause between classification and power.
    scenarios: [prompt]
    only: guarded_run
    settled: true
    reachable: "pse.MARK_EV_LAST + pse_c33.MARK_EV2 + pse_c33.CLASS_PAUSE"
    guard: true
    confidence: reconstructed
  pd-counts-events:
    says: The PD is in the class event that the PSE gives, and in a mark state between events, unless it is Type 1.
    scenarios: [prompt, class-reset]
    settled: true
    when: "at_class_voltage + at_mark_voltage + pse.CLASS_PROBE + pse.MARK_PROBE"
    always: >-
      if(pd_type = 1, pd_c33.DO_DETECTION, pd_in_mark) = at_mark_voltage
      * (!pse.CLASS_PROBE + at_class_voltage) * (!pse.MARK_PROBE + at_mark_voltage)
      * (pd_type <= 2 + (!pse.CLASS_EV2 + pd.DO_CLASS_EVENT2) * (!pse.CLASS_EV3 + pd.DO_CLASS_EVENT3)
      * (!pse.CLASS_EV4 + pd.DO_CLASS_EVENT4) * (!pse.CLASS_EV5 + pd.DO_CLASS_EVENT5))
    guard: true
    confidence: reconstructed
  probe-events-last:
    says: Each event of a probe, too, leaves the PD's class current time to settle.
    scenarios: [class-reset]
    only: "reset_from = probe_event"
    when: pse.CLASS_PROBE
    then: "!pse.CLASS_PROBE"
    not_before: T_CLASS_PD.max
    clause: PD classification
    confidence: reconstructed
  marks-last:
    says: A mark that is followed by another class event or by power lasts at least T_ME1 or T_ME2.
    scenarios: [class-reset]
    only: "reset_from = probe_event"
    when: at_mark_voltage
    then: "at_class_voltage + pi_powered"
    unless: "v_port = 0"
    not_before: "min(T_ME1.min, T_ME2.min)"
    clause: Table 145-14
    confidence: reconstructed
  may-reset-anywhere:
    says: A PSE may reset the PD in a probe, in each of the first three events and their marks, and in the last mark.
    scenarios: [class-reset]
    # The PD has not yet seen the reset, so its state shows where the PSE came from.
    reachable: >-
      pse.CLASS_RESET * if(probe_events > 0,
      reset_from = probe_event * probe_events = 1 * pd.DO_CLASS_EVENT1 * !tme1_timer_done
      + reset_from = third_probe_mark * probe_events = 3 * pd.DO_MARK_EVENT3,
      reset_from = event1 * pd.DO_CLASS_EVENT1 * !tclassacs_timer_done * !tlce_timer_done
      + reset_from = autoclass_event * pd_autoclass = autoclass_reading_due * tclassacs_timer_done * !tlce_timer_done
      + reset_from = mark1 * pd.DO_MARK_EVENT1 * !tme1_timer_done
      + reset_from = event2 * pd.DO_CLASS_EVENT2 * !class_read
      + reset_from = mark2 * pd.DO_MARK_EVENT2 * !tme1_timer_done
      + reset_from = event3 * pd.DO_CLASS_EVENT3 * !class_read
      + reset_from = mark3 * pd.DO_MARK_EVENT3 * !tme1_timer_done
      + reset_from = last_mark * (pd.DO_MARK_EVENT4 + pd.DO_MARK_EVENT5))
    guard: true
    confidence: reconstructed
  long-event-is-forgotten:
    says: A PD that has been reset no longer takes the first event to have been long.
    scenarios: [mps]
    only: "pd_type >= 3"
    settled: true
    when: below_reset
    always: "!long_class_event"
    guard: true
    confidence: reconstructed

  measurement-fills-window:
    says: Each measurement is long enough for the sliding average.
    scenarios: [autoclass-by-lldp]
    when: pse_measuring
    then: "!pse_measuring"
    unless: "!pse_on"
    not_before: T_AUTO_WINDOW.min
    clause: Table 145-15
    confidence: reconstructed
  autoclass-outputs:
    says: Neither end keeps anything of Autoclass without power, and each flag is set just in the states that it stands for.
    scenarios: [autoclass-by-lldp, measure-and-unplug]
    settled: true
    always: >-
      (pse_on + pse_autoclass.IDLE_ACS) * ac_measurement_completed = pse_autoclass.MEASURE_ACS_DONE
      * (power_received + !pd_acs_limited * !pd_cancels)
      * pd_acs_full_power = (pd_autoclass.FULL_POWER + pd_autoclass.FULL_POWER_DLL)
    guard: true
    confidence: reconstructed
  autoclass-load-sequence:
    says: With no LLDP request, the PD's load follows its two timers, and binds the PD from then on.
    scenarios: [measure-and-unplug]
    when: "pd_acs_full_power + pd_autoclass.DONE_ACS"
    always: >-
      tauto_pd1_timer_done * !pd_autoclass.FULL_POWER_DLL * (pd_acs_limited + pd_cancels)
      * (!pd_autoclass.DONE_ACS + tauto_pd2_timer_done)
    guard: true
    confidence: reconstructed
  autoclass-ends:
    says: Both ends can get to the end of Autoclass.
    scenarios: [autoclass-by-lldp, measure-and-unplug]
    settled: true
    reachable: "pd_autoclass.DONE_ACS * ac_measurement_completed * (tauto_dll_timer_done + !with_unseen_trigger)"
    guard: true
    confidence: reconstructed
  may-measure-on-request:
    says: A measurement can be asked for later, whether or not there was one at power on.
    scenarios: [autoclass-by-lldp]
    reachable: "pse_autoclass.MEASURE_ACS_DLL * pd_autoclass.FULL_POWER_DLL"
    guard: true
    confidence: reconstructed
  meter-follows-measurement:
    says: The meter runs during the measurement, holds it and its pairs afterwards, and is clear before and without power.
    scenarios: [measure-and-unplug]
    settled: true
    always: >-
      pse_meter.PEAK = pse_measuring * pse_meter.HELD = ac_measurement_completed * pse_pairs.UNPOWERED = !pse_on
      * if(pse_meter.NO_READING, p_autoclass = 0 * measured_pairs = 4, measured_pairs = pairs_wanted)
      * (!pse_on + pse_meter.HELD + pairs_now = pairs_wanted)
    guard: true
    confidence: reconstructed
  may-change-pairs:
    says: After a measurement the PSE may go from 4 pairs to 2, or from 2 to 4.
    scenarios: [measure-and-unplug]
    settled: true
    reachable: "pse_meter.HELD * pairs_now != measured_pairs"
    guard: true
    confidence: reconstructed
