# The events that a log can hold, and what a replay remembers of them.
format: 1
events:
  detect_start: { about: a detection begins, fields: { pairset: [a, b] }, split: pairset }
  detect_done:
    about: a detection ends
    fields: { result: [valid, invalid, open], resistance: resistance, class: 0..8, type: 1..4, pairset: [a, b] }
    split: pairset
  class_event: { about: the PSE rises to V_Class, fields: { signature: 0..4, current: current, pairset: [a, b] }, split: pairset }
  class_result: { about: the PSE reports the Class that it has read, fields: { class: 0..8 } }
  class_drop: { about: the PD falls to signature 0 in the first event }
  mark_event: { about: the PSE falls to V_Mark, fields: { pairset: [a, b] }, split: pairset }
  class_reset: { about: the PSE falls to V_Reset to classify again }
  power_up: { about: the PSE enters POWER_UP, fields: { class: 0..8, pairs: [2, 4], pairset: [a, b] }, split: pairset, listed: power-up }
  power_on: { about: the PSE enters POWER_ON, fields: { class: 0..8, pairs: [2, 4], pairset: [a, b] }, split: pairset, listed: power-up }
  denied: { about: the PSE refuses power, fields: { pairset: [a, b] }, split: pairset }
  pd_full_power: { about: the PD's Autoclass load begins }
  pd_normal_power: { about: the PD's Autoclass load ends }
  measure_start: { about: the PSE's Autoclass measurement begins }
  measure_done: { about: the PSE's Autoclass measurement ends, fields: { power: power } }
  allocate: { about: the PSE sets the port's budget, fields: { power: power } }
  pairs: { about: the PSE changes the pairs it powers, fields: { count: [2, 4] } }
  draw: { about: a power reading; it stands until the next, fields: { power: power, at: [pse, pd] } }
  mps_absent: { about: the PSE stops seeing the MPS, fields: { pairset: [a, b] }, split: pairset }
  mps_present: { about: the PSE accepts the MPS again, fields: { pairset: [a, b] }, split: pairset }
  fault:
    about: "a fault begins, or the PSE reports one as it cuts power"
    fields: { kind: [overload, short, inrush, brownout, other], anew: bool, pairset: [a, b] }
    split: pairset
  fault_cleared: { about: a fault ends before power is cut }
  power_off: { about: the PSE removes power, fields: { reason: [mps, fault, admin, budget], pairset: [a, b] }, split: pairset }
  lldp:
    about: a Power via MDI TLV
    fields:
      { from: [pse, pd], requested: power, allocated: power, autoclass_request: bool, autoclass_completed: bool, class: 0..8, snapshot: bool }
    split: from
    open: true
  lldp_shutdown: { about: an LLDP frame with a time to live of 0, open: true }
  lldp_med: { about: an LLDP-MED power TLV, open: true }
  cdp: { about: CDP power TLVs, open: true }
  status:
    about: what a switch says of a port, or of a supply, at one time
    fields:
      state: [delivering, searching, disabled, fault, denied]
      cause: [overload, short, inrush, underload, signature, class, budget, limit, voltage, backfeed, thermal, hardware, test, unknown]
      anew: bool
      class: 0..8
      class_b: 0..8
      passive: bool
      power: power
      peak: power
      at: [pse, pd]
      allocated: power
      granted: power
      limit: power
      voltage: voltage
      current: current
      power_step: power
      voltage_step: voltage
      overloads: number
      shorts: number
      denials: number
      rejections: number
      dropouts: number
      budget: power
      used: power
    open: true
  level:
    about: a voltage or current measured from a waveform
    fields: { kind: [class, mark, power, inrush], voltage: voltage, tolerance: voltage, current: current, current_tolerance: current }

inputs:
  lldp_logged: { about: the log shows LLDP frames }
  power_off_logged: { about: the log shows when power goes off }
  allocate_logged: { about: the log shows allocations }

parameters:
  N_LOOP: { about: repeats that make a loop worth reporting, value: 3, confidence: assumed }
  T_LOOP: { about: longest time on or off that counts as part of a loop, value: 30s, confidence: assumed }
  T_REPLUG: { about: shortest time in which a PD is unplugged and found again, value: 1s, confidence: assumed }

formulas:
  with_peaks:
    about: The highest peak over an average p; the ratio is Class 4's, the greatest above Class 3.
    of: { p: power }
    gives: power
    is: "p * P_PEAK_PD(4) / P_CLASS_PD(4)"
    confidence: computed
  worst_at_pse:
    about: The most that a load p can cost a PSE of this Type.
    of: { p: power, pse: number }
    gives: power
    is: "pse_power(p, V_PORT(pse).min, R_CH(pse), if(p <= P_PEAK_PD(4), 2, 4))"
    confidence: computed
  hold_power:
    about: The power below which the MPS is absent for certain.
    of: { pse: number }
    gives: power
    is: "I_HOLD.min * V_PORT(pse).min"
    confidence: computed

registers:
  log_powered_at: { about: when power was applied, type: time }
  log_on_at: { about: when the PSE entered POWER_ON, type: time }
  log_off_at: { about: when power was last removed, type: time }
  log_cut_at: { about: when power was cut for a fault, type: time }
  log_class: { about: the Class of the latest power-up, type: number }
  log_class_events: { about: class events since the latest detection, type: number, initial: 0 }
  log_short_at: { about: when a short that is still there began, type: time }
  log_pairs: { about: pairs powered, type: number }
  log_class_current: { about: the current of the latest class event, type: current }
  log_bad_current: { about: a class current that ends classification, type: current }
  log_allocation: { about: the port's budget, type: power }
  log_least_budget: { about: the least that the port can have been allocated, type: power }
  log_granted: { about: the most that LLDP has granted since power-up, type: power, initial: 0W }
  log_negotiated: { about: LLDP has replaced the Physical Layer allocation, type: bool, initial: FALSE }
  log_most_drawn: { about: the highest reading since power on, type: power }
  log_last_drawn: { about: the latest reading, type: power }
  log_detections: { about: valid detections in a row with no power and no denial, type: number, initial: 0 }
  log_fault_cuts: { about: attempts in a row that ended in a fault, type: number, initial: 0 }
  log_fault_seen: { about: a fault has been logged since power-up, type: bool, initial: FALSE }
  log_mps_drops: { about: short-lived power-ups in a row that ended for want of MPS, type: number, initial: 0 }
  log_found_at_once: { about: "each of those times, the PD was found again too soon to have left", type: bool, initial: TRUE }
