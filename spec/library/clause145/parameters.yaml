# Figures of Type 3 and Type 4 devices. The `clause33` cases are what differs for the Type 1 and Type 2 devices they meet.
format: 1
parameters:
  T_DET: { about: detection, side: pse, max: 500ms, clause: Table 145-16, confidence: sourced, source: evampire }
  T_DBO: { about: back-off after a failed detection on Alternative B, side: pse, min: 2s, clause: Table 145-16, confidence: sourced, source: evampire }
  T_CC2DET: { about: time from the connection check to detection, side: pse, max: 400ms, clause: Table 145-10, confidence: sourced, source: evampire }
  T_DET2DET: { about: time between the detections of the two pairsets, side: pse, max: 400ms, clause: Table 145-10, confidence: unconfirmed }
  T_LCE: { about: first class event, side: pse, min: 88ms, max: 105ms, clause: Table 145-14, confidence: sourced, source: evampire }
  T_CLASS_LCE: { about: time to the reading of the first signature, side: pse, min: 6ms, max: 75ms, clause: Table 145-14, confidence: unconfirmed }
  T_CLASS_ACS: { about: time to the reading of the Autoclass signature, side: pse, min: 88ms, clause: Table 145-14, confidence: unconfirmed }
  T_PDC: { about: single class event, side: pse, min: 6ms, max: 75ms, clause: Table 33-10, confidence: sourced, source: evampire }
  T_CEV:
    about: class event
    side: pse
    min: 6ms
    max: 20ms
    clause: Table 145-14
    confidence: sourced
    source: evampire
    cases:
      clause33: { when: "pse_type <= 2", max: 30ms, clause: Table 33-10, confidence: sourced, source: evampire }
  T_ME1: { about: mark event, side: pse, min: 6ms, max: 12ms, clause: Table 145-14, confidence: sourced, source: evampire }
  T_ME2: { about: last mark event, side: pse, min: 6ms, clause: Table 145-14, confidence: unconfirmed }
  T_RESET: { about: time at the reset voltage, side: pse, min: 15ms, clause: Table 145-14, confidence: sourced, source: evampire }
  T_PON: { about: time from detection to power on, side: pse, max: 400ms, clause: Table 145-16, confidence: sourced, source: evampire }
  T_INRUSH: { about: inrush period, side: pse, min: 50ms, max: 75ms, clause: Table 145-16, confidence: sourced, source: evampire }
  T_CUT: { about: overload before power was cut, side: pse, min: 50ms, max: 75ms, clause: Table 145-16, confidence: sourced, source: evampire }
  T_LIM:
    about: short circuit before power was cut
    side: pse
    min: 10ms
    max: 75ms
    clause: Table 145-16
    confidence: sourced
    source: evampire
    cases:
      type1: { when: "pse_type = 1", min: 50ms, clause: Table 33-11, confidence: sourced, source: a vendor's summary of 802.3af }
      type2: { when: "pse_type = 2", min: 10ms, clause: Table 33-11, confidence: unconfirmed }
      type4: { when: "pse_type = 4", min: 6ms, clause: Table 145-16, confidence: sourced, source: evampire }
  T_ED: { about: wait after a fault, side: pse, min: 750ms, clause: Table 145-16, confidence: sourced, source: evampire }
  T_MPS:
    about: MPS pulse before the PSE accepted it
    side: pse
    min: 6ms
    clause: Table 145-16
    confidence: unconfirmed
    cases:
      clause33: { when: "pse_type <= 2", min: 60ms, clause: Table 33-11, confidence: unconfirmed }
  T_MPDO:
    about: absence of MPS before power was removed
    side: pse
    min: 320ms
    max: 400ms
    clause: Table 145-16
    confidence: sourced
    source: evampire
    cases:
      clause33: { when: "pse_type <= 2", min: 300ms, clause: Table 33-11, confidence: unconfirmed }
  T_AUTO_PSE1: { about: time from power on to the start of the measurement, side: pse, min: 1.4s, max: 1.6s, clause: Table 145-15, confidence: unconfirmed }
  T_AUTO_PSE2: { about: time from power on to the end of the measurement, side: pse, min: 3.1s, max: 3.5s, clause: Table 145-15, confidence: unconfirmed }
  T_AUTO_WINDOW: { about: sliding average, side: pse, min: 150ms, max: 300ms, clause: Table 145-15, confidence: sourced, source: "TI TPS2372 and Autoclass II (task force, 2015)" }
  T_AUTO_DLL: { about: measurement asked for over LLDP, side: pse, min: 150ms, confidence: assumed }
  T_AUTO_UNSEEN:
    about: time from power on before which a measurement is not put down to an LLDP request that the log would not show
    value: 3.5s
    confidence: assumed

  T_ACS: { about: PD's first signature before the Autoclass drop, side: pd, min: 75.5ms, max: 87.5ms, clause: 145.3.6.2, confidence: sourced, source: evampire }
  T_LCE_PD: { about: first event before the PD took it for long, side: pd, min: 75.5ms, max: 87.5ms, clause: PD classification, confidence: sourced, source: evampire }
  T_AUTO_PD1: { about: time from the PD's turn-on to its highest power, side: pd, max: 1.35s, clause: 145.3.6.2, confidence: sourced, source: TI TPS2372 and evampire }
  T_AUTO_PD2: { about: time from the PD's turn-on to the end of its highest power, side: pd, min: 3.65s, clause: 145.3.6.2, confidence: sourced, source: TI TPS2372 and evampire }
  T_MPS_PD:
    about: PD's MPS pulse
    side: pd
    min: 7ms
    clause: PD MPS
    confidence: sourced
    source: evampire
    cases:
      clause33: { when: "!long_class_event", min: 75ms, clause: PD MPS, confidence: sourced, source: evampire }
  T_MPDO_PD:
    about: gap in the PD's MPS
    side: pd
    max: 310ms
    clause: PD MPS
    confidence: sourced
    source: evampire
    cases:
      clause33: { when: "!long_class_event", max: 250ms, clause: PD MPS, confidence: sourced, source: evampire }

  P_CLASS:
    about: power that a Type 3 or Type 4 PSE allocates, by Class
    side: pse
    table: { 0: 14W, 1: 4W, 2: 6.7W, 3: 14W, 4: 30W, 5: 45W, 6: 60W, 7: 75W, 8: 90W }
    clause: Table 145-11
    confidence: sourced
    source: evampire
  P_CLASS_33:
    about: power that a Type 1 or Type 2 PSE allocates, by Class
    side: pse
    table: { 0: 15.4W, 1: 4W, 2: 7W, 3: 15.4W, 4: 30W }
    clause: Clause 33 classification
    confidence: sourced
    source: evampire and the Ethernet Alliance
  P_AC_MARGIN:
    about: "Autoclass margin, by assigned Class (1.25 W is an unconfirmed alternative for Class 7 and 8)"
    side: pse
    table: { 1: 0.5W, 2: 0.5W, 3: 0.5W, 4: 0.5W, 5: 0.75W, 6: 0.75W, 7: 1.5W, 8: 1.5W }
    clause: Table 145-15
    confidence: sourced
    source: evampire
  E_MEASURE: { about: "error of the PSE's power measurement, either way", side: pse, value: 0%, confidence: assumed }
  P_STANDBY: { about: power of a PD whose load is off, side: pd, value: 0.5W, confidence: assumed }
  I_HOLD: { about: current between which MPS may count as absent or present, side: pse, min: 4mA, max: 14mA, clause: Table 145-16, confidence: unconfirmed }
  I_INRUSH:
    about: inrush current, by assigned Class
    side: pse
    table:
      0: { max: 450mA }
      1: { max: 450mA }
      2: { max: 450mA }
      3: { max: 450mA }
      4: { max: 450mA }
      5: { max: 900mA }
      6: { max: 900mA }
      7: { max: 900mA }
      8: { max: 900mA }
    clause: Table 145-16
    confidence: sourced
    source: evampire
