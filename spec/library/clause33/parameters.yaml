# Figures of Type 1 and Type 2 devices, for the editions that have no others.
format: 1
parameters:
  T_DET: { about: detection, side: pse, max: 500ms, clause: Table 33-11, confidence: unconfirmed }
  T_DBO: { about: back-off after a failed detection on Alternative B, side: pse, min: 2s, clause: Table 33-11, confidence: unconfirmed }
  T_PDC: { about: single class event, side: pse, min: 6ms, max: 75ms, clause: Table 33-10, confidence: sourced, source: evampire }
  T_CEV: { about: class event, side: pse, min: 6ms, max: 30ms, clause: Table 33-10, confidence: sourced, source: evampire }
  T_ME1: { about: mark event, side: pse, min: 6ms, max: 12ms, clause: Table 33-10, confidence: unconfirmed }
  T_ME2: { about: last mark event, side: pse, min: 6ms, clause: Table 33-10, confidence: unconfirmed }
  T_RESET: { about: time at the reset voltage, side: pse, min: 15ms, clause: Table 33-10, confidence: unconfirmed }
  T_PON: { about: time from detection to power on, side: pse, max: 400ms, clause: Table 33-11, confidence: unconfirmed }
  T_INRUSH: { about: inrush period, side: pse, min: 50ms, max: 75ms, clause: Table 33-11, confidence: unconfirmed }
  T_CUT: { about: overload before power was cut, side: pse, min: 50ms, max: 75ms, clause: Table 33-11, confidence: sourced, source: a vendor's summary of 802.3af }
  T_LIM:
    about: short circuit before power was cut
    side: pse
    min: 10ms
    max: 75ms
    clause: Table 33-11
    confidence: unconfirmed
    cases:
      type1: { when: "pse_type = 1", min: 50ms, clause: Table 33-11, confidence: sourced, source: a vendor's summary of 802.3af }
  T_ED: { about: wait after a fault, side: pse, min: 750ms, clause: Table 33-11, confidence: unconfirmed }
  T_MPS: { about: MPS pulse before the PSE accepted it, side: pse, min: 60ms, clause: Table 33-11, confidence: unconfirmed }
  T_MPDO: { about: absence of MPS before power was removed, side: pse, min: 300ms, max: 400ms, clause: Table 33-11, confidence: unconfirmed }
  T_MPS_PD: { about: PD's MPS pulse, side: pd, min: 75ms, clause: PD MPS, confidence: sourced, source: evampire }
  T_MPDO_PD: { about: gap in the PD's MPS, side: pd, max: 250ms, clause: PD MPS, confidence: sourced, source: evampire }

  P_CLASS:
    about: power that a PSE allocates, by Class
    side: pse
    table: { 0: 15.4W, 1: 4W, 2: 7W, 3: 15.4W, 4: 30W }
    clause: Clause 33 classification
    confidence: sourced
    source: evampire and the Ethernet Alliance
  I_HOLD: { about: current between which MPS may count as absent or present, side: pse, min: 5mA, max: 10mA, clause: Table 33-11, confidence: unconfirmed }
  I_INRUSH:
    about: inrush current, by Class
    side: pse
    table: { 0: { max: 450mA }, 1: { max: 450mA }, 2: { max: 450mA }, 3: { max: 450mA }, 4: { max: 450mA } }
    clause: Table 33-11
    confidence: unconfirmed
